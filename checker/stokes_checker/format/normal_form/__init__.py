"""A polynomial normal form, and the limit on the work of its proofs."""
