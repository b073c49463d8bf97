"""The checker: all that has to be trusted. Read it beside docs/proofs.md, in that page's order."""

from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .format.normal_form.model import Model
    from .format.systems.system import System
    from .refusal import InputError, NotProvedError, StokesError
    from .verdict import Verdict, check

__all__ = ["InputError", "Model", "NotProvedError", "StokesError", "System", "Verdict", "check"]


def __getattr__(name: str) -> Any:
    """Load a public name on first use. So a command handles Ctrl-C before any slow import."""
    module: ModuleType
    match name:
        case "InputError" | "NotProvedError" | "StokesError":
            from . import refusal as module
        case "Verdict" | "check":
            from . import verdict as module
        case "Model":
            from .format.normal_form import model as module
        case "System":
            from .format.systems import system as module
        case _:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(module, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
