"""SymPy's unknown functions and their derivatives: x(t) in a system, u(s + h, t) in a scalar
equation."""

import sys
from collections.abc import Callable
from typing import Any, NamedTuple

from flint import fmpq

from stokes_checker import InputError
from stokes_checker.format.scalar.atoms import Atom
from stokes_checker.user_numbers import exact

AS_A_ROW = "write each as Eq(x(t).diff(t), …), or give a mapping such as dict(zip([x, y, z], F))"
AS_AN_ATOM = (
    "write u(s) or u(s, t), with these very variables, and a shift by a fraction as u(s + 1)"
)


def is_sympy(value: object, *kinds: str) -> bool:
    """Whether this is one of SymPy's objects, and of one of these classes if any are named."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(
        value, tuple(getattr(sympy, kind) for kind in kinds or ["Basic"])
    )


def is_call(value: object) -> bool:
    """Whether this is a user's own function with its arguments, such as x(t)."""
    return is_sympy(value) and isinstance(value, sys.modules["sympy"].core.function.AppliedUndef)


def is_matrix(value: object) -> bool:
    """Whether this is a matrix of SymPy with its entries written out."""
    return is_sympy(value, "MatrixBase")


def is_symbol(value: Any, name: str) -> bool:
    """Whether this is the symbol of that name."""
    return is_sympy(value, "Symbol") and not value.is_Dummy and value.name == name


def rows_of(equations: Any) -> list[tuple[Any, Any]]:
    """The two sides of each equation in a list. An equation of matrices has one for each entry."""
    rows: list[tuple[Any, Any]] = []
    for equation in [equations] if is_sympy(equations, "Eq") else equations:
        if not is_sympy(equation, "Eq"):
            raise InputError(f"{str(equation)!r:.60} is no equation; {AS_A_ROW}")
        left, right = equation.args
        if is_matrix(left) and is_matrix(right) and left.shape == right.shape:
            rows += zip(left, right, strict=True)
        else:
            rows.append((left, right))
    for left, _ in rows:
        if not left.has(sys.modules["sympy"].Derivative):
            raise InputError(f"the left side {str(left)!r:.60} is no derivative; {AS_A_ROW}")
    return rows


def left_side(left: Any) -> tuple[Any, bool]:
    """The x(t) in a left side x(t).diff(t), and whether that has the factor s of a slow unknown."""
    factors = [x for x in left.args if not is_symbol(x, "s")] if left.is_Mul else [left]
    slow = bool(left.is_Mul)
    if len(factors) == 1 and (not slow or len(left.args) == 2):
        call = factors[0]
        if is_sympy(call, "Derivative") and call.args[1:] == tuple((t, 1) for t in call.expr.args):
            call = call.expr
        if is_call(call) and len(call.args) == 1 and is_sympy(call.args[0], "Symbol"):
            return call, slow
    raise InputError(
        f"{str(left)!r:.60} is no left side: it must be one first derivative, as in"
        " Eq(x(t).diff(t), …), or in an inner equation s*v(s).diff(s); give each higher derivative"
        " a variable of its own"
    )


class Applied(NamedTuple):
    """A derivative of a function, taken at `first` + h and at `others`."""

    call: Any
    atom: Atom
    first: Any
    others: tuple[Any, ...]


def atom_of(x: Any, note: Callable[[str], None]) -> tuple[Any, Atom]:
    """The call in a derivative of u at a shift, however SymPy writes that, and the atom."""
    found = applied(x, note)
    others = [is_symbol(other, "t") for other in found.others]
    if not is_symbol(found.first, "s") or others not in ([], [True]):
        raise InputError(f"{str(x)!r:.60} has other arguments than an unknown; {AS_AN_ATOM}")
    return found.call, found.atom


def applied(x: Any, note: Callable[[str], None]) -> Applied:
    """A call, a `Derivative` or a `Subs`, from the inside out."""
    if is_call(x) and x.args:
        return moved(Applied(x, Atom(0, 0, fmpq(0)), None, x.args[1:]), x.args[0], note)
    if is_sympy(x, "Subs"):
        inside = applied(x.expr, note)
        for variable, place in zip(x.variables, x.point, strict=True):  # in turn, as SymPy does
            first, *others = (y.xreplace({variable: place}) for y in (inside.first, *inside.others))
            inside = moved(inside._replace(others=tuple(others)), first, note)
        return inside
    if not is_sympy(x, "Derivative"):
        raise InputError(
            f"only the unknown may be differentiated, not {str(x)!r:.60}; write that in u and s,"
            " with 1/s for w and no name from let, and call .doit()"
        )
    inside = applied(x.expr, note)
    j, k, h = inside.atom
    for variable, count in x.variable_count:
        if not (variable.is_Symbol and count.is_Integer):
            raise InputError(f"{str(x)!r:.60} is no derivative of a whole order in s or t")
        if variable == inside.first:
            j += int(count)
        elif (variable,) == inside.others:
            k += int(count)
        else:
            raise InputError(f"{str(x)!r:.60} is no derivative in an argument; {AS_AN_ATOM}")
    return inside._replace(atom=Atom(j, k, h))


def moved(found: Applied, argument: Any, note: Callable[[str], None]) -> Applied:
    """The same with another first argument, whose constant term is added to the shift."""
    shift, rest = argument.as_coeff_Add()
    atom = found.atom._replace(h=found.atom.h + exact(shift, note))
    return found._replace(atom=atom, first=rest)
