"""Lemma T, and one folder for each method."""
