"""The theorem's words, for each kind of model, before they are rendered."""
