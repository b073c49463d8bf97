"""From a model to the equation that the lemmas need, with a folder for each kind."""
