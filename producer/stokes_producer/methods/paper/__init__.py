"""Hints for the `paper` method."""
