"""`python -m stokes_producer`, the same as `stokes`."""

from .cli import app

app(prog_name="stokes")
