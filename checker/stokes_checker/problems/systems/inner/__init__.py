"""An inner equation: its rotation, and its other rates."""
