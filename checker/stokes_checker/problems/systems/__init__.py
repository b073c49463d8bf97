"""From a system to the equation that the lemmas need: its basis and its formal terms."""
