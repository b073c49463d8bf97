"""The checker: all that has to be trusted. Read it beside docs/proofs.md, in that page's order."""

from typing import TYPE_CHECKING

from .refusal import InputError, NotProvedError, StokesError
from .verdict import Verdict, check

if TYPE_CHECKING:
    from .format.model import Model
    from .format.system import System

__all__ = ["InputError", "Model", "NotProvedError", "StokesError", "System", "Verdict", "check"]


def __getattr__(name: str) -> type:
    """Load a kind of model when it is first asked for."""
    if name == "Model":
        from .format.model import Model

        return Model
    if name == "System":
        from .format.system import System

        return System
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
