"""The producer of `contour` proofs."""
