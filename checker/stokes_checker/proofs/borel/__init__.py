"""The `borel` method: Θ of a scalar equation, from one segment of the Borel plane."""

from ...format.scalar.reading import read_scalar as read_model
from .proof import verify
from .record import bound_work, read_proof

__all__ = ["bound_work", "read_model", "read_proof", "verify"]
