"""The checker: all that has to be trusted. Read it beside docs/proofs.md, in that page's order."""

from .format.model import Model
from .format.system import System
from .refusal import InputError, NotProvedError, StokesError
from .verdict import Verdict, check

__all__ = ["InputError", "Model", "NotProvedError", "StokesError", "System", "Verdict", "check"]
