"""Hints for a family."""
