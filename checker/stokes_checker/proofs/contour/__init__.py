"""The `contour` method: Θ from one residual, with no tube, in any dimension."""

from ...format.systems.reading import read_system as read_model
from .proof import verify
from .record import bound_work, read_proof

__all__ = ["bound_work", "read_model", "read_proof", "verify"]
