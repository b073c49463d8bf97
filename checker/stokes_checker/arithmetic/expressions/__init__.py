"""Equations as they were typed: their trees, their values, their derivatives and small matrices."""
