"""The three kinds of model. Each has a file of its own, which is loaded only when it is met."""

from typing import TYPE_CHECKING, Literal, Protocol, TypeAlias, runtime_checkable

if TYPE_CHECKING:
    from .normal_form.model import Model
    from .systems.system import System

Kind = Literal["normal form", "vector field", "inner equation"]
AnyModel: TypeAlias = "Model | System"


@runtime_checkable
class HasKind(Protocol):
    """How a model is told from other objects, without loading every kind."""

    @property
    def kind(self) -> Kind:
        """Which of the three it is."""
