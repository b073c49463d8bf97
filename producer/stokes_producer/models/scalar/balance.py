"""Dominant balance: the leading terms that fit an equation."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce

from flint import fmpq, fmpq_mat

from stokes_checker import InputError, limits
from stokes_checker.arithmetic.algebra import HALF
from stokes_checker.arithmetic.expressions.linear import dot
from stokes_checker.arithmetic.expressions.trees import Tree, names, nodes
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.arithmetic.series.expansions import Expansion
from stokes_checker.arithmetic.series.surds import Surd
from stokes_checker.format.scalar.equation import Logarithm, ScalarEquation

from .completion import Trial, UnbalancedError, with_leading
from .exact import exact_roots, surd_tree
from .leading import Leading, parameter_scope

HIGHEST_DEGREE = 17  # of the nonlinear term that a power of w is balanced with
FORCED_ORDERS = 24  # that are searched for a forcing
Shape = Callable[[Number], Leading]  # a leading term, for each value of its constant


def own_root(model: ScalarEquation) -> int:
    """The common denominator of the equation's own powers of w."""
    scope, root = parameter_scope(model), 1
    for node in (node for tree in model.trees for node in nodes(tree)):
        if node == ("sqrt", "w"):
            root = math.lcm(root, 2)
        elif (
            isinstance(node, tuple) and node[:2] == ("^", "w") and names(node[2]) <= {*scope.values}
        ):
            root = math.lcm(root, int((Surd.of(scope(node[2])).fraction() or fmpq(0)).q))
    limits.bound("the common denominator of the powers of w", root, limits.ROOT)
    return root


def exponential_multiples(model: ScalarEquation) -> list[Number]:
    """For each exponential that changes when a constant is added to u, that constant's factor."""
    scope, atoms = parameter_scope(model), model.atoms
    found = {x: Surd.of(0 if atom.j or atom.k else 1) for x, atom in atoms.items()}

    def multiple(tree: Tree) -> Surd:
        if not isinstance(tree, tuple):
            return found.get(str(tree), Surd.of(0))
        if tree[0] in ("+", "-"):
            total = Surd.of(sum(map(multiple, tree[1:]), Surd.of(0)))
            return total if tree[0] == "+" else total.times(-1)
        varying = [x for x in tree[1:] if not names(x) <= {*scope.values}]
        if (
            tree[0] not in ("*", "/")
            or len(varying) != 1
            or (varying[0] is tree[-1] and tree[0] == "/")
        ):
            return Surd.of(0)
        constants = [fmpq(1) if x is varying[0] else x for x in tree[1:]]
        return multiple(varying[0]).times(scope((tree[0], *constants)))

    for name, tree in model.let.items():
        found[name] = multiple(tree)
    everything = (node for tree in model.trees for node in nodes(tree))
    exponents = [node[1] for node in everything if isinstance(node, tuple) and node[0] == "exp"]
    return [x for x in map(multiple, exponents) if x.is_nonzero()]


def logarithm_unit(model: ScalarEquation) -> tuple[Number, list[int]] | None:
    """The least factor of a logarithm for which each exponential is a positive whole power of its
    argument, and those powers."""
    multiples = exponential_multiples(model)
    ratios = [Surd.of(x * multiples[0].inverse()).fraction() or fmpq(0) for x in multiples]
    if not ratios or min(ratios) <= 0:
        return None
    common = reduce(fmpq.gcd, ratios)
    return (multiples[0] * common).inverse(), sorted({int(x / common) for x in ratios})


def fitting(model: ScalarEquation, shape: Shape, k: fmpq, degree: int) -> list[Leading]:
    """The terms of this shape and of the order k whose constant solves their own order.

    That equation is a polynomial in the constant, of at most this degree.
    """
    trial = Trial(model, shape(Surd.of(1)))

    def equation(c: int) -> Number:
        leading = shape(Surd.of(c))
        trial.model = with_leading(model, leading)
        return trial.slow_residual(leading.u, int(k * leading.root))[1][-1]

    values = [equation(1), equation(2)]
    if (
        degree > 1
        and (values[1] - 2 * values[0]).is_zero()
        and (equation(3) - 3 * values[0]).is_zero()
    ):
        return []
    values += [equation(c) for c in range(3, degree + 2)]
    points = range(1, len(values) + 1)
    inverse = fmpq_mat([[c**j for j in range(len(values))] for c in points]).inv()
    roots = exact_roots([Surd.of(dot(values, row)) for row in inverse.tolist()])
    return [shape(c) for c in sorted(roots, key=place, reverse=True)]


def place(c: Number) -> tuple[float, float]:
    """The real and the imaginary part of a constant, rounded so that equal ones compare equal."""
    z = complex(c.ball().mid())
    return float(f"{z.real:.12g}"), float(f"{z.imag:.12g}")


def powers(model: ScalarEquation, trial: Trial) -> Iterator[list[Leading]]:
    """For falling k, the multiples of wᵏ that fit, with a cosine if two harmonics are slow."""
    p, weight = trial.end.p, Surd.of(HALF if len(trial.slow) == 2 else 1)
    orders = {fmpq(q, m) for q in range(1, p + 1) for m in range(1, HIGHEST_DEGREE)}
    for k in sorted(orders, reverse=True):
        root = math.lcm(trial.root, int(k.q))

        def shape(c: Number, k: fmpq = k, root: int = root) -> Leading:
            return Leading(
                root, None, Expansion({(int(k * root), n): c * weight for n in trial.slow})
            )

        if root <= limits.ROOT:
            yield fitting(model, shape, k, int((k + p) / k))


def logarithms(model: ScalarEquation, root: int) -> Iterator[list[Leading]]:
    """For each power of w that an exponential could balance, the logarithms that fit."""
    factor, whole_powers = logarithm_unit(model) or (Number(0), [])
    for q in sorted({fmpq(order, j) for order in (1, 2) for j in whole_powers}, reverse=True):

        def shape(c: Number, q: fmpq = q) -> Leading:
            logarithm = Logarithm(surd_tree(factor), surd_tree(c), q)
            return Leading(math.lcm(root, int(q.q)), logarithm, Expansion({}))

        with suppress(UnbalancedError):
            if Trial(model, shape(Surd.of(1))).slow == [0]:
                yield fitting(model, shape, fmpq(0), max(1, int(2 / q)))


def forced(model: ScalarEquation, trial: Trial) -> list[Leading]:
    """The answer to a forcing, if there is one. It is a logarithm if it has the order 0."""
    F = trial.residual(Expansion({}), 2 * trial.root + trial.p)
    if trial.slow == [0] and (trial.p, 0) in F.terms:

        def shape(c: Number) -> Leading:
            return Leading(trial.root, Logarithm(surd_tree(c), fmpq(1), fmpq(1)), Expansion({}))

        return fitting(model, shape, fmpq(0), 1)
    has_forcing = F.terms or trial.residual(Expansion({}), FORCED_ORDERS * trial.root).terms
    return [Leading(trial.root, None, Expansion({}))] if has_forcing else []


def balances(model: ScalarEquation) -> list[Leading]:
    """The leading terms of the first kind that fits, the preferred one first."""
    root, failure = own_root(model), ""
    try:
        if found := next(filter(None, logarithms(model, root)), None):
            return found
    except InputError as error:  # The unknown may also stand where no logarithm can.
        failure = f". A logarithm does not fit either: {error}"
    trial = Trial(model, Leading(root, None, Expansion({})))
    if trial.residual(Expansion({}), 0).terms:
        raise InputError(
            f"{model.unknown} = 0 is no solution at w = 0: give the leading term with its constant,"
            f' as in leading = "1 + 2*w", or move the equilibrium to 0{failure}'
        )
    with suppress(UnbalancedError):
        if found := next(filter(None, powers(model, trial)), None):
            return found
    return forced(model, trial)


def rescaled(model: ScalarEquation, leading: Leading) -> list[Leading]:
    """The multiples of a typed term's lowest order that fit."""
    k = min((k for k, _ in leading.u.terms if k), default=0)
    if leading.logarithm or not k or not Trial(model, leading).slow:
        return []
    constant = leading.u.below(1)
    lowest = leading.u.below(k + 1) - constant

    def shape(c: Number) -> Leading:
        return leading._replace(u=constant + lowest * c)

    degree = min(HIGHEST_DEGREE, 1 + 2 * leading.root // k)
    return fitting(model, shape, fmpq(k, leading.root), degree)
