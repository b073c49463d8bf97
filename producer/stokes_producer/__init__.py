"""The producer: heuristics that find hints. Nothing here needs to be trusted."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import find_points, latex, plot, produce, splitting
    from .models.reading import read_model

__all__ = ["find_points", "latex", "plot", "produce", "read_model", "splitting"]


def __getattr__(name: str) -> Any:
    """Load a public function on first use, so that `stokes check` starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = ".models.reading" if name == "read_model" else ".api"
    return getattr(import_module(module, __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
