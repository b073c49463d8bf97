"""A scalar equation: its start, its symbol, the two ends of the segment, and its formal terms."""
