"""A polynomial normal form: the exact rational data that three of the methods are about."""

import re
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from flint import fmpq

from ... import limits
from ...refusal import InputError
from ..wire import array, fields, integer, optional, rational, record, text

if TYPE_CHECKING:
    from ...arithmetic.expressions.trees import Tree
    from ..systems.system import System

Monomials = dict[tuple[int, int, int, int], fmpq]
"""The non-zero coefficient of each XⁱYʲZᵏaⁿ under the key (i, j, k, n); a is the parameter."""


class Parameter(NamedTuple):
    """The parameter of a family, and its closed range."""

    name: str
    lo: fmpq
    hi: fmpq


class Model(NamedTuple):
    """An unfolding of the Hopf-zero singularity, or a family of them if `vary` is given."""

    name: str
    alpha: fmpq
    b: Monomials
    c: fmpq
    d: fmpq
    f: Monomials
    g: Monomials
    h: Monomials
    vary: Parameter | None

    @property
    def kind(self) -> Literal["normal form"]:
        """Which kind of model this is."""
        return "normal form"

    @property
    def dimension(self) -> int:
        """The number of unknowns of its inner equation."""
        return 2

    @property
    def unknowns(self) -> list[str]:
        """The values that are not given exactly. A normal form has none."""
        return []

    @property
    def defined(self) -> list[str]:
        """The names that the model gives a meaning."""
        return [self.vary.name] if self.vary else []

    def key_trees(self) -> "dict[str, Tree]":
        """The value of each key, as an expression."""
        from ..unfolding.trees import KEYS, polynomial_tree

        parameter = self.vary.name if self.vary else ""
        values = {key: getattr(self, key) for key in KEYS}
        return {
            key: polynomial_tree(x, parameter) if isinstance(x, dict) else x
            for key, x in values.items()
        }

    def as_system(self) -> "System":
        """The vector field in X, Y, Z that a single normal form stands for."""
        from ..unfolding.field import as_field

        return as_field(self.name, self.key_trees())

    def differences(self, wanted: "Model") -> list[str]:
        """The keys in which this is not the wanted model, apart from its label."""
        return [key for key in self._fields[1:] if getattr(self, key) != getattr(wanted, key)]

    @property
    def h0(self) -> fmpq:
        """h₀, minus the coefficient of Z³ in h."""
        return -self.h.get((0, 0, 3, 0), fmpq(0))

    @property
    def sigma(self) -> fmpq:
        """σ = c + αh₀."""
        return self.c + self.alpha * self.h0

    @property
    def reversible(self) -> bool:
        """Whether c = 0 and, under (Y, Z) → (−Y, −Z), f is odd while g and h are even."""
        odd = all((j + k) % 2 == 1 for _, j, k, _ in self.f)
        even = all((j + k) % 2 == 0 for _, j, k, _ in [*self.g, *self.h])
        return self.c == 0 and odd and even


def validate(model: Model) -> Model:
    """Return the model if it is of the kind that the lemmas are about, and within the limits."""
    polynomials = {"b": model.b, "f": model.f, "g": model.g, "h": model.h}
    limits.bound("the length of the name", len(model.name), limits.NAME_LENGTH)
    limits.bound("the number of terms", sum(map(len, polynomials.values())), limits.MONOMIALS)
    if not (model.alpha > 0 and model.d > 0):
        raise InputError("alpha and d must be positive")
    if any(i + j + k for i, j, k, _ in model.b):
        raise InputError("b must not depend on X, Y or Z")
    for name, monomials in polynomials.items():
        for i, j, k, n in monomials:
            limits.bound(f"the degree of {name}", max(i + j + k, n), limits.DEGREE)
            if name != "b" and i + j + k < 3:
                raise InputError(f"{name} has a term of degree below 3")
            if n and model.vary is None:
                raise InputError(f"{name} has a parameter, but the model has no range for it")
            if n and (name, i, j, k) == ("h", 0, 0, 3):
                raise InputError("the parameter must not enter the Z^3 term of h")
    if model.vary is not None:
        name, lo, hi = model.vary
        validate_name(name)
        if name == "b" and model.b != {(0, 0, 0, 1): 1}:
            raise InputError(
                "b is both given a value and varied; drop one, or rename the parameter"
            )
        if not any(n for monomials in polynomials.values() for *_, n in monomials):
            raise InputError(f"the parameter {name} does not appear in b, f, g or h")
        if not lo < hi:
            raise InputError("the range of the parameter needs LO < HI")
    return model


def validate_name(name: str) -> None:
    """Refuse a parameter's name that a reader could take for another symbol of the theorem."""
    taken = re.fullmatch(r"(?i)[xyz]+|[cdfghi]|e[0-9]*|h_?0|alpha|delta|mu|sigma|theta", name)
    if taken or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,15}", name):
        raise InputError(
            f"the parameter cannot be named {name!r:.20}: use up to 16 ASCII letters and digits,"
            " and no name that the model or a number already uses"
        )


def monomials(value: Any) -> Monomials:
    """A list of terms with distinct powers and non-zero coefficients."""
    term = partial(fields, powers=array(integer(0, limits.DEGREE), 4, 4), coefficient=rational)
    terms = array(term, 0, limits.MONOMIALS)(value)
    result = {tuple(term["powers"]): term["coefficient"] for term in terms}
    if len(result) != len(terms) or 0 in result.values():
        raise InputError("a term is repeated or has the coefficient 0")
    return result


def read_normal_form(value: Any, *, family: bool) -> Model:
    """A valid model from a certificate."""
    vary = optional(record(Parameter, name=text, lo=rational, hi=rational))
    readers = dict.fromkeys(("alpha", "c", "d"), rational) | dict.fromkeys("bfgh", monomials)
    model = validate(record(Model, name=text, vary=vary, **readers)(value))
    if family != (model.vary is not None):
        raise InputError("a model has a parameter exactly when the method is family")
    return model
