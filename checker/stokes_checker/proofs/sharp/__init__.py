"""The `sharp` method: series, tubes in the time s, and an adjoint row, all to any order."""

from functools import partial

from ...format.normal_form.model import read_normal_form
from ...format.normal_form.work import bound_work
from .proof import verify
from .record import read_proof

read_model = partial(read_normal_form, family=False)

__all__ = ["bound_work", "read_model", "read_proof", "verify"]
