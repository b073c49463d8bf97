"""Hints for the `analytic` method."""
