"""The theorem in TeX, for a paper and for a notebook."""
