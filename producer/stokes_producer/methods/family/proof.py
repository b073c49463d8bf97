"""The producer of proofs for a family: plan pieces and nodes, then prove the nodes in parallel."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from stokes_checker import InputError, Model, NotProvedError, StokesError, Verdict, limits
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.format.kinds import AnyModel
from stokes_checker.format.normal_form.model import Parameter
from stokes_checker.format.wire import unpack
from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.proofs.family.bound import leading_term, lemma_b, over_disc
from stokes_checker.proofs.family.interpolation import lagrange
from stokes_checker.proofs.family.proof import verify_node
from stokes_checker.proofs.family.record import FamilyNode, FamilyProof, Piece
from stokes_checker.proofs.sharp.record import SharpProof, sharp
from stokes_checker.refusal import at
from stokes_checker.report.terminal.progress import Progress, silent
from stokes_checker.workers import run_all

from ...encoding import encode
from ...files import NodeStore, node_store
from ...series.sizes import LN10, height, ln, power_of_two
from ..planning.adapting import Checked, Goal, prove
from ..request import Request, require_normal_form, require_plannable
from ..sharp.expansions import fit_r
from ..sharp.proof import SharpPlanner

FAMILY_DIGITS = 10  # unless others are asked for
PROBES = [fmpq(n, 29) for n in (-29, -12, 3, 17, 29)]
RADII = [fmpq(Q) for Q in (3, 4, 6, 9, 14, 22, 34, 54, 128, 1024, 2**16, 2**32)]
GREATEST_DEPTH, COARSE, FINE = 2000, 1.2, 6  # Lemma B's αρ: its limit, a factor, and parts of that
FEW_NODES = 30  # No piece with this few is worth halving.
VALUES_PER_DIGIT = 100  # in the certificate of one node, roughly; its records count as 20 digits
WORTH_A_VERSION = 2  # Version 1 is written unless it would cost this many times as much,
CHEAP = 5000  # and more than this, which is about two seconds.


class Norm(NamedTuple):
    """How Lemma I's bounds grow with each Chebyshev node, in the norm of a format version."""

    version: int
    growth: float  # of the logarithm of the norm of Π(x − xᵢ)
    lost_digits: float  # in the norms of the Lagrange polynomials


MONOMIAL = Norm(1, math.log((1 + math.sqrt(2)) / 2), math.log10(1 + math.sqrt(2)))
CHEBYSHEV = Norm(2, math.log(1 / 2), 0)


class PiecePlan(NamedTuple):
    """A piece without its nodes, and how many it needs."""

    piece: Piece
    nodes: int


Bound = tuple[float, Piece] | None
DiscBounds = Callable[[fmpq, fmpq, fmpq], Bound]


def bound_on_disc(model: Model, lo: fmpq, hi: fmpq, Q: fmpq) -> Bound:
    """log M for about the best height of Lemma B on |x| ≤ Q, with its hints."""
    reduced = over_disc(model, lo, hi, Q)

    def bound_at(depth: float) -> Bound:
        rho = height(depth / float(model.alpha))
        with suppress(NotProvedError):
            U, epsilon = leading_term(reduced, arb(rho))
            r = fit_r(reduced, U, epsilon + power_of_two(-4000), arb(rho))
            return ln(lemma_b(reduced, arb(rho), r)), Piece(lo, hi, Q, rho, r, [])
        return None

    depth, best = 1.0, None
    while depth < GREATEST_DEPTH:
        found = bound_at(depth)
        if best and found and found[0] > best[0]:
            break
        best, depth = found or best, depth * COARSE
    if best:  # M grows like e^(αρ), so the least height that works is worth finding.
        depth = float(model.alpha * best[1].rho)
        finer = (bound_at(depth / COARSE ** (n / FINE)) for n in range(1, FINE))
        best = min([best, *filter(None, finer)], key=lambda bound: bound[0])
    return best


def plan_piece(
    bounds: DiscBounds, norm: Norm, lo: fmpq, hi: fmpq, log_error: float
) -> PiecePlan | None:
    """The disc for which the fewest nodes bring Hermite's remainder below e^log_error."""
    best = None
    for Q in RADII:
        if (found := bounds(lo, hi, Q)) is None:
            break
        gain = math.log(float(Q) - 1) - norm.growth
        nodes = max(1, math.ceil((found[0] + 1.2 - log_error) / gain))
        if best is not None and nodes > best.nodes + 1:
            break
        best = best if best and best.nodes < nodes else PiecePlan(found[1], nodes)
    return best


def cost(plan: PiecePlan | None, norm: Norm, digits: int) -> float:
    """The relative time for a piece's nodes. Many nodes each need more digits."""
    if plan is None or plan.nodes > limits.NODES:
        return math.inf
    return plan.nodes * math.pow(digits + norm.lost_digits * plan.nodes + 8, 1.5)


def plan_range(
    bounds: DiscBounds, norm: Norm, vary: Parameter, digits: int, log_error: float
) -> list[PiecePlan]:
    """Pieces that cover the range. One is halved if it must be, or if its halves are cheaper."""
    plan_for = cache(lambda lo, hi: plan_piece(bounds, norm, lo, hi, log_error))
    plans: list[PiecePlan] = []
    todo = [(vary.lo, vary.hi)]
    while todo:
        lo, hi = todo.pop()
        plan, halves = plan_for(lo, hi), [((lo + hi) / 2, hi), (lo, (lo + hi) / 2)]
        if (
            plan
            and plan.nodes <= limits.NODES
            and (
                plan.nodes <= FEW_NODES
                or cost(plan, norm, digits)
                <= sum(cost(plan_for(*half), norm, digits) for half in halves)
            )
        ):
            plans.append(plan)
        else:
            todo += halves
        values = sum(n * (digits + norm.lost_digits * n + 22) for _, n in plans) * VALUES_PER_DIGIT
        if values > limits.ITEMS or len(todo) > 8 or len(plans) + len(todo) > limits.PIECES:
            raise NotProvedError(
                "Lemmas B and I need more nodes than one certificate holds;"
                " narrow the range or lower --digits"
            )
    return plans


def plan_family(
    bounds: DiscBounds, vary: Parameter, digits: int, log_error: float
) -> tuple[Norm, list[PiecePlan]]:
    """The plans in the norm of version 1, which every checker reads, unless that is wasteful."""
    plans = plan_range(bounds, CHEBYSHEV, vary, digits, log_error)
    budget = WORTH_A_VERSION * sum(cost(plan, CHEBYSHEV, digits) for plan in plans)
    older = [plan_piece(bounds, MONOMIAL, piece.lo, piece.hi, log_error) for piece, _ in plans]
    if sum(cost(plan, MONOMIAL, digits) for plan in older) <= max(budget, CHEAP):
        return MONOMIAL, [plan for plan in older if plan]
    return CHEBYSHEV, plans


def chebyshev(n: int) -> list[fmpq]:
    """n short fractions close to the Chebyshev nodes."""
    return [fmpq(round(-(2**16) * math.cos(math.pi * (i + 0.5) / n)), 2**16) for i in range(n)]


def prove_node(
    model: Model, lo: fmpq, hi: fmpq, x: fmpq, digits: int, scale: arb | None, store: NodeStore
) -> tuple[FamilyNode, Disc]:
    """A node and its disc for Θ. One from the store is verified before it is used."""
    parameter = (lo + hi + x * (hi - lo)) / 2

    def measured(proof: SharpProof, theta: Disc) -> tuple[tuple[FamilyNode, Disc], Checked]:
        return (FamilyNode(x, proof), theta), Checked(2 * theta.radius, theta.modulus())

    def check(proof: SharpProof) -> tuple[tuple[FamilyNode, Disc], Checked]:
        return measured(proof, planner.forecast(proof))  # The whole family is checked at the end.

    key = encode([model, parameter, digits, scale])
    with suppress(StokesError):
        proof = sharp(unpack(store.read(key)))
        stored, checked = measured(proof, verify_node(model, lo, hi, FamilyNode(x, proof)))
        if scale is None or checked.width < scale / arb(10) ** digits:
            return stored
    planner = SharpPlanner(lambda: Equation(model, acb(parameter)), model.reversible, 1, silent)
    with at(f"at the parameter {float(parameter):g}"):
        node, theta = prove(planner, Goal(digits, scale), check, silent)
    store.write(key, encode(node.proof))
    return node, theta


def produce(model: AnyModel, request: Request) -> Verdict:
    """The verdict on a proof for a family."""
    form = require_normal_form(model, "family")
    if form.vary is None or request.rho is not None:
        raise InputError(
            "a family uses the sharp method at heights of its own: omit --method and --rho"
        )
    require_plannable(form.alpha)
    digits, verify = request.digits or FAMILY_DIGITS, partial(request.verify, form)
    with node_store(request.target) as store:
        return prove_family(form, form.vary, digits, verify, store, request.jobs, request.progress)


def prove_family(
    model: Model,
    vary: Parameter,
    digits: int,
    check: Callable[[FamilyProof], Verdict],
    store: NodeStore,
    jobs: int,
    progress: Progress,
) -> Verdict:
    """The verdict on a proof whose enclosures are 10^−digits times the largest |Θ| wide."""

    def prove_all(
        stage: str, tasks: list[Callable[[], tuple[FamilyNode, Disc]]]
    ) -> list[tuple[FamilyNode, Disc]]:
        def shown(index: int) -> tuple[FamilyNode, Disc]:
            progress(stage, index, len(tasks))
            return tasks[index]()

        return run_all([partial(shown, index) for index in range(len(tasks))], jobs)

    def largest(results: list[tuple[FamilyNode, Disc]]) -> arb | None:
        moduli = [theta.modulus().lower() for _, theta in results if theta.modulus() > 0]
        with ctx.workprec(12):  # short, so that it is the same for a stored node and a new one
            return max(moduli).lower() if moduli else None

    probe = partial(prove_node, model, vary.lo, vary.hi, digits=2, scale=None, store=store)
    found = largest(prove_all("probes", [partial(probe, x) for x in PROBES]))
    bounds = cache(partial(bound_on_disc, model))
    scale = arb(1) if found is None else found
    for extra in range(3):
        progress("planning", 0, 1)
        log_width = ln(scale) - (digits + extra) * LN10
        norm, plans = plan_family(bounds, vary, digits, log_width - math.log(8))
        precision = 128 + 4 * (digits + extra + max(plan.nodes for plan in plans))
        tasks: list[Callable[[], tuple[FamilyNode, Disc]]] = []
        for piece, n in plans:
            with ctx.workprec(precision):
                amplification = ln(
                    sum((p.norm() for p in lagrange(chebyshev(n), norm is CHEBYSHEV)[1]), arb(0))
                    * 2
                )
            node_digits = digits + extra + math.ceil(amplification / LN10)
            member = partial(prove_node, model, piece.lo, piece.hi)
            tasks += [partial(member, x, node_digits, scale, store) for x in chebyshev(n)]
        results = prove_all("nodes", tasks)
        nodes = (node for node, _ in results)
        pieces = [piece._replace(nodes=[next(nodes) for _ in range(n)]) for piece, n in plans]
        progress("checking", 0, 1)
        verdict = check(FamilyProof(precision, pieces, norm.version))
        if found is None and (found := largest(results)) is not None:
            scale = found  # The probes all fell on zeros.
        excess = max(ln(2 * piece.error) for piece in verdict.pieces) - ln(scale) + digits * LN10
        if excess < -0.05:
            return verdict
    raise NotProvedError(f"the enclosure of Θ stays too wide for {digits} digits")
