"""Hints for the `sharp` method."""
