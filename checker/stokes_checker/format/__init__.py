"""From bytes to records, with a folder for each kind of model."""
