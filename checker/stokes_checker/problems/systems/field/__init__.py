"""A vector field: its Hopf-zero point, and the inner equation there."""
