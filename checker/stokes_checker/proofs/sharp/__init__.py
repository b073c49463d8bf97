"""The `sharp` method: series, tubes in the time s, and an adjoint row, all to any order."""
