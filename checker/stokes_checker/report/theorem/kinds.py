"""What a report says about each kind of model. Only the kind that is met is loaded."""

from typing import Any, Protocol

from ...format.kinds import AnyModel
from .structure import Setting


class Wording(Protocol):
    """The parts of a report that depend on the kind. `constants` are those of the system."""

    def model_data(self, model: Any, /) -> dict[str, object]:
        """The model, with the keys and the syntax of a model file."""

    def setting(self, model: Any, constants: Any, digits: int | None, /) -> Setting:
        """The equations, the definition of Θ, the model's constants, and what Θ means."""


def wording(model: AnyModel) -> Wording:
    """The wording for a model's kind."""
    match model.kind:
        case "normal form":
            from . import normal_form

            return normal_form
        case "vector field":
            from . import field

            return field
        case "inner equation":
            from . import inner

            return inner
        case "scalar equation":
            from . import scalar

            return scalar
