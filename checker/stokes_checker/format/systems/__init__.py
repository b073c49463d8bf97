"""A system of differential equations: a vector field or an inner equation."""
