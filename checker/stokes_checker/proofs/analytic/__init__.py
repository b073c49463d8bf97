"""The `analytic` method: any analytic vector field or inner equation, with no normal form."""

from .proof import verify
from .record import bound_work, read_model, read_proof

__all__ = ["bound_work", "read_model", "read_proof", "verify"]
