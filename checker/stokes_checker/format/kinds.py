"""The kinds of model. Each has a folder of its own, which is loaded only when it is met."""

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
        """Which of them it is."""


def differences(proved: AnyModel, wanted: AnyModel, first_moving: str | None) -> list[str]:
    """Where a model is not the wanted one. A single normal form also stands for its field."""
    if proved.kind == "normal form":
        return proved.differences(wanted) if wanted.kind == "normal form" else ["its kind"]
    if wanted.vary is not None:
        return ["its kind"]
    return proved.differences(wanted.as_system(), first_moving)
