"""Tubes, which carry solutions along a path, for the methods that have them."""
