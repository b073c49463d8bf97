"""The zeros of the symbol of a scalar equation, and the hint for α. Never rigorous."""
