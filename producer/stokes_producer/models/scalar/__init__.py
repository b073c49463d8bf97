"""A scalar equation: its syntax, its leading term, and the start that completes that."""
