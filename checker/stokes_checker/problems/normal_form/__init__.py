"""The inner equation of a polynomial normal form."""
