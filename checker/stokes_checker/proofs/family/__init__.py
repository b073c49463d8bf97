"""Families: Θ on a whole range of a parameter, from `sharp` proofs at a few nodes."""
