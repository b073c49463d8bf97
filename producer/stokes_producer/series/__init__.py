"""Online arithmetic: power series that grow one coefficient at a time."""
