"""A terminal: the theorem as text, exit codes, progress and signals."""
