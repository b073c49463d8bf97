"""Families: Θ on a whole range of a parameter, from `sharp` proofs at a few nodes."""

from functools import partial

from ...format.normal_form.model import read_normal_form
from ...format.normal_form.work import bound_work
from .proof import member, verify
from .record import read_proof

read_model = partial(read_normal_form, family=True)

__all__ = ["bound_work", "member", "read_model", "read_proof", "verify"]
