"""From a system to the equation that the lemmas need: its point, basis and formal terms."""
