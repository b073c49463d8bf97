"""The key `method`. It rides on a model as an attribute, and is no field of it: so no comparison
and no certificate has it."""

from collections.abc import Mapping
from typing import Any

from stokes_checker import InputError, Model, System
from stokes_checker.format.kinds import AnyModel
from stokes_checker.format.scalar.equation import ScalarEquation


class ModelWithMethod(Model):
    """A normal form that names its method."""


class SystemWithMethod(System):
    """A system that names its method."""


class EquationWithMethod(ScalarEquation):
    """A scalar equation that names its method."""


WITH_METHOD: Mapping[type, Any] = {
    Model: ModelWithMethod,
    System: SystemWithMethod,
    ScalarEquation: EquationWithMethod,
}


def with_method(model: AnyModel, method: Any) -> AnyModel:
    """An equal model, with the attribute `method`. The table of methods judges the name."""
    if not isinstance(method, str):
        raise InputError('method must be a name, as in method = "contour"')
    named: AnyModel = WITH_METHOD[type(model)](*model)
    vars(named)["method"] = method.strip()
    return named
