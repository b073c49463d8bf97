"""The kinds of model. Each has a folder of its own, which is loaded only when it is met."""

from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, runtime_checkable

if TYPE_CHECKING:
    from .normal_form.model import Model
    from .scalar.equation import ScalarEquation
    from .systems.system import System

Kind = Literal["normal form", "vector field", "inner equation", "scalar equation"]
AnyModel: TypeAlias = "Model | System | ScalarEquation"
SHOWN_DIFFERENCES = 8


@runtime_checkable
class HasKind(Protocol):
    """How a model is told from other objects, without loading every kind."""

    @property
    def kind(self) -> Kind:
        """Which of them it is."""


def differences(proved: AnyModel, wanted: AnyModel, constants: Any) -> list[str]:
    """Where a model is not the wanted one. A single normal form also stands for its field.

    The proved constants have the choices that a model may leave open. Any advice follows the
    last part that is shown.
    """
    if proved.kind == "normal form":
        return proved.differences(wanted) if wanted.kind == "normal form" else ["its kind"]
    if proved.kind == "scalar equation":
        if wanted.kind != "scalar equation":
            return ["its kind"]
        return proved.differences(wanted, constants.usual_harmonic)
    if wanted.kind == "scalar equation" or wanted.vary is not None:
        return ["its kind"]
    system = wanted.as_system()
    parts = proved.differences(system, constants.first_moving)[:SHOWN_DIFFERENCES]
    if parts and (advice := proved.solve_advice(system, constants.first_moving)):
        parts[-1] += f"; {advice}"
    return parts
