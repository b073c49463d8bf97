"""The producer of `paper` proofs: shoot four orbits in floats, and wrap them in tubes."""

from contextlib import suppress

from flint import acb, arb, ctx, fmpq

from stokes_checker import Model, NotProvedError, Verdict
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.format.certificate import Polynomial
from stokes_checker.format.kinds import AnyModel
from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.proofs.paper.existence import existence, least_height
from stokes_checker.proofs.paper.flow import Flow
from stokes_checker.proofs.paper.proof import operator_norms, step_eight
from stokes_checker.proofs.paper.record import Orbit, PaperProof
from stokes_checker.proofs.tubes.record import Tube
from stokes_checker.refusal import at
from stokes_checker.report.terminal.progress import Progress

from ...encoding import fixed_point
from ...series.sizes import height, log2, power_of_two
from ..planning.fitting import crossing_box, fit_tube
from ..request import Request, require_normal_form, require_plannable, width
from .orbits import Arc, Integrator, crossing, value

FLOAT_PRECISION = 64
USUAL_DEPTH = 16  # αρ, as in the paper
FLOAT_DEPTH = 40  # Here Δψ ≈ e^(−αρ) is far below the rounding error of a float.
TOO_SMALL = "Δψ is too small for floats to tell from 0"


def produce(model: AnyModel, request: Request) -> Verdict:
    """The verdict of the paper method if it is of use, or a refusal that points to `sharp`."""
    form, digits = require_normal_form(model, "paper"), request.digits
    require_plannable(form.alpha)
    try:
        verdict = request.verify(form, prove_paper(form, request.rho, request.progress))
        if not verdict.nonzero:
            raise NotProvedError(TOO_SMALL)
        if digits and not width(verdict) * 10**digits < verdict.abs_theta:
            raise NotProvedError(f"it cannot reach {digits} digits")
    except NotProvedError as error:
        raise NotProvedError(f"the paper method fails: {error}; use --method sharp") from None
    return verdict


def prove_paper(model: Model, rho: fmpq | None, progress: Progress) -> PaperProof:
    """Hints for the paper's proof at about the height ρ, or at a height of its own choice."""
    if model.c != 0 or model.d != 1:
        raise NotProvedError("the paper's lemmas need c = 0 and d = 1")
    with ctx.workprec(FLOAT_PRECISION):
        eq = Equation(model)
        rho_min = least_height(eq)
        rho = choose_height(eq, rho_min, model.alpha) if rho is None else rho
        if model.alpha * rho > FLOAT_DEPTH:
            raise NotProvedError(f"at ρ = {float(rho):g}, {TOO_SMALL}")
        with at(f"ρ = {float(rho):g} is too low (existence holds from {float(rho_min):g})"):
            probe(eq, arb(rho))
        try:
            return Shooter(eq, arb(rho_min), float(rho), progress).proof()
        except (OverflowError, ZeroDivisionError):
            raise NotProvedError("the orbits leave the range of floats") from None


def probe(eq: Equation, rho: arb) -> None:
    """Refuse a height at which Step 5 or Step 8 fails."""
    step_eight(Disc(acb(1), arb(0)), *operator_norms(eq, existence(eq, rho)[0], rho))


def choose_height(eq: Equation, rho_min: fmpq, alpha: fmpq) -> fmpq:
    """The usual height, or else about the least that leaves the orbits room."""
    rho = max(USUAL_DEPTH / alpha, height(1.05 * float(rho_min) + 2 * abs(float(eq.h0))))
    while alpha * rho <= FLOAT_DEPTH:
        with suppress(NotProvedError):
            probe(eq, arb(rho * 99 / 100))
            break
        rho = height(1.05 * float(rho))
    return rho


def exact(series: list[complex]) -> Polynomial:
    """A polynomial of floats, in fixed point."""
    coefficients = list(map(acb, series))
    return fixed_point(coefficients, log2(arb(max(map(abs, series)))) - 60)


class Shooter:
    """The four orbits of Lemma B.1 for one model and height."""

    def __init__(self, eq: Equation, rho_min: arb, rho: float, progress: Progress) -> None:
        self.eq, self.rho_min, self.rho, self.progress = eq, rho_min, rho, progress
        self.M0 = existence(eq, rho_min)[0].M0
        self.integrator = Integrator(eq, rho)
        # Start where the bound M₀/x³ on ψ is about as small as the other errors.
        reach = (float(self.M0) / (12 * self.integrator.tolerance[0])) ** (1 / 3) / rho
        self.x = rho * min(20_000, max(100, round(reach)))
        constants = existence(eq, arb(rho))[0]
        coupling = sum(constants.M12[n] / arb(rho) ** (n - 2) for n in constants.M12)
        self.stiffness = float(coupling + 8 * abs(eq.h0)) + 1e-9

    def orbit(self, side: int, y: float) -> list[Arc]:
        """The orbit from ±x + iy."""
        return self.integrator.orbit(complex(side * self.x, y), self.stiffness)

    def shoot(self, side: int, y: float) -> tuple[float, list[Arc], float]:
        """Improve y until the orbit crosses at −iρ. Return y, the orbit, and its miss."""
        earlier = None
        for _ in range(12):
            arcs = self.orbit(side, y)
            miss = value(arcs[-1].centre[2], crossing(arcs[-1])[0]).imag + self.rho
            if abs(miss) < max(1e-13 * self.rho, 50 * self.integrator.tolerance[2]):
                return y, arcs, abs(miss)
            slope = (miss - earlier[1]) / (y - earlier[0]) if earlier else 1
            earlier, y = (y, miss), y - miss / slope
        raise NotProvedError(f"shooting does not reach the height {self.rho:g}")

    def wrap(self, name: str, side: int, arcs: list[Arc], y_lower: float, y_upper: float) -> Orbit:
        """A tube around the arcs for the orbits from a segment, with its window and box."""
        flow = Flow(self.eq, side, self.rho_min)
        start = flow.start(self.M0, arb(self.x), arb(y_lower), arb(y_upper))
        centres = [(arb(arc.length), list(map(exact, arc.centre))) for arc in arcs]
        with at(f"tube {name}"):
            steps, _ = fit_tube(flow, start, centres, power_of_two(-400))
        last, (t, speed) = steps[-1], crossing(arcs[-1])
        margin = 1.05 * float(last.radius[2]) / abs(speed) + 1e-14
        before, after = arb(t - margin), arb(t + margin)
        window = before.union(after)
        discs = [
            Disc(p.function()(window), R) for p, R in zip(last.centre, last.radius, strict=True)
        ]
        return Orbit(Tube(steps, crossing_box(discs)), before, after)

    def proof(self) -> PaperProof:
        """Shoot from both sides, and open the segment until Bolzano's inequalities have room."""
        self.progress("orbits", 0, 3)
        y_minus, arcs, miss = self.shoot(-1, -self.rho)
        minus = self.wrap("minus", -1, arcs, y_minus, y_minus)
        self.progress("orbits", 1, 3)
        y, arcs, other_miss = self.shoot(+1, y_minus if self.eq.h0.is_zero() else -self.rho)
        self.progress("orbits", 2, 3)
        middle = minus.tube.box[2].box().imag
        spread = 4 * (float(minus.tube.box[2].radius) + miss + other_miss)
        for _ in range(4):
            ends = y - spread, y + spread
            lower = self.wrap("lower", +1, self.orbit(+1, ends[0]), ends[0], ends[0])
            upper = self.wrap("upper", +1, self.orbit(+1, ends[1]), ends[1], ends[1])
            if lower.tube.box[2].box().imag < middle < upper.tube.box[2].box().imag:
                break
            spread *= 8
        plus = self.wrap("plus", +1, arcs, *ends)
        return PaperProof(
            precision=FLOAT_PRECISION,
            x=arb(self.x),
            y_minus=arb(y_minus),
            y_lower=arb(ends[0]),
            y_upper=arb(ends[1]),
            minus=minus,
            plus=plus,
            lower=lower,
            upper=upper,
        )
