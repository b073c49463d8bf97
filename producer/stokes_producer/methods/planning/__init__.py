"""The planning that several methods share."""
