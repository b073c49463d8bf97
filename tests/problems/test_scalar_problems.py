"""The hypotheses on a scalar equation: each is proved, and each has a case that breaks it."""

import mpmath as mp
import pytest
from flint import acb, arb, fmpq, fmpz_poly

from borel_support import D2, DELTA2, EQUATIONS, problem_of
from stokes_checker import InputError, NotProvedError, limits
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.arithmetic.series.expansions import BallExpansion
from stokes_checker.format.certificate import Interval
from stokes_checker.format.scalar.equation import Logarithm, Start
from stokes_checker.problems.scalar import exponent, segment
from stokes_checker.problems.scalar.constants import constants_of
from stokes_checker.problems.scalar.formal import formal_adjoint, formal_solution
from stokes_checker.problems.scalar.frequency import far_harmonics
from stokes_checker.problems.scalar.jets import Jets
from stokes_checker.problems.scalar.parity import is_odd
from stokes_checker.problems.scalar.problem import ScalarProblem
from stokes_checker.problems.scalar.start import AlongTheStart, start_of
from stokes_checker.problems.scalar.symbols import SymbolFunction
from stokes_producer.models.expression import Parser
from stokes_producer.models.language import Language
from stokes_producer.models.scalar.reading import equation_of
from support import BOREL, close, fails, number, steps_of

KINK = EQUATIONS["kink"]["model"]
COUPLED = "y_ss - y_tt - 2*i*y_s + 2*y + w*y*({}) = w^3*cos(t)"


def tree(text):
    return Parser("test", text, Language({x: x for x in "wti"})).parse().tree()


def raw_model(equation, terms="0", *, order=2, root=1, log=None, rest="0", **keys):
    logarithm = log and Logarithm(tree(log[0]), tree(log[1]), fmpq(log[2]))
    start = Start(root, fmpq(order), logarithm, tree(terms), tree(rest))
    return equation_of({"equation": equation, **keys}, {})._replace(start=start)


def raw(equation, terms="0", alpha="1", **keys):
    """The checker's problem, with a start and an α that no producer has looked at."""
    model = raw_model(equation, terms, **keys)
    return ScalarProblem(model, tree(alpha) if isinstance(alpha, str) else alpha)


LAZUTKIN = {"equation": f"{DELTA2} = exp(u)", "alpha": "2*pi", "log": ("1", "2", 2)}
BREATHER = {"equation": "u_tt - u_ss + u - u^3/3", "alpha": "sqrt(8)"}
BREATHER |= {"terms": "sqrt(8)*i*w*cos(t)", "rest": "sqrt(2)*i*w^3*cos(3*t)/6"}
FORCED = "y' + i*y = w^3"


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        (LAZUTKIN, "the start does not solve the equation: the term of the order 4 is"),
        (LAZUTKIN | {"terms": "-w^2/4 + w^2/10^40"}, "the term of the order 4"),
        (LAZUTKIN | {"terms": "-w^2/4", "log": ("1", "3", 2)}, "the term of the order 2"),
        (LAZUTKIN | {"log": ("1", "0", 2)}, "the start has no logarithm"),
        (LAZUTKIN | {"log": ("1/2", "4", 4)}, "the logarithm of the start may only"),
        (LAZUTKIN | {"log": ("-1", "2", 2)}, "the logarithm of the start may only"),
        (LAZUTKIN | {"log": ("2000", "2", 2)}, "a whole exponent is 2000"),
        (LAZUTKIN | {"log": ("1", "2", 10**9)}, "the order of a power of w"),
        *[
            (LAZUTKIN | {"equation": f"{DELTA2} = exp(u) + {x}"}, "the logarithm of the start")
            for x in ("u/10^9", "w*u", "1/u", "log(u)", "(1 + w - w)*u - u", "u*u(s+1)")
        ],
        (BREATHER | {"rest": "0"}, "the term of the order 3 and the harmonic -3"),
        (BREATHER | {"rest": "w^4*cos(2*t)"}, "the completion of an odd start must be odd"),
        (BREATHER | {"harmonic": 1}, "choose -3 or 3"),
        (BREATHER | {"alpha": Interval(arb(3), arb(1))}, "α must be given exactly"),
        (BREATHER | {"terms": "w^50"}, "no term beyond its order"),
        (BREATHER | {"terms": "w/(1 - w)"}, "must be a polynomial"),
        (BREATHER | {"rest": "w^2*cos(t)"}, "its completion only such terms"),
        (BREATHER | {"terms": "t"}, "the angle may enter only"),
        *[
            (BREATHER | {"equation": f"u_tt - u_ss + u - u^3/3 + w^9*{x}"}, "the angle may enter")
            for x in (
                "sin(t + 1)",
                "tan(t)",
                "sin(pi*t)",
                "cos(t/2)",
                "exp(t)",
                "sin(w*t)",
                "(1/t)",
            )
        ],
        (BREATHER | {"equation": "u_tt - u_ss + u + w^9*log(t)"}, "the angle may enter"),
        (BREATHER | {"equation": "u_tt - u_ss + u + w^9*sin(999*t)"}, "a harmonic is 999"),
        ({"equation": "y^0 = w"}, "does not depend on y"),
        ({"equation": FORCED, "alpha": "1 + i/10^30"}, "α must be real"),
        ({"equation": "y' + i*y = w^(7/2)"}, "a branch point"),
        ({"equation": "y' + i*y + w^(3/2)*y = w^3", "root": 2}, "no fractional power below w^2"),
        ({"equation": "y' + i*y + w*y'' = w^3"}, "the coefficient of y'' is 0"),
        ({"equation": "y' + i*y + w*y(s+1) = w^3"}, "the coefficient of y(s+1) is 0"),
        ({"equation": "y' + i*y + w*y(s-1) = w^3"}, "the coefficient of y(s-1) is 0"),
        ({"equation": "y_s + i*y + y_t + w*y_tt"}, "the coefficient of y_ss is 0"),
        ({"equation": "y_ss + i*y + y_t"}, "the coefficient of y_tt is 0"),
        ({"equation": "y_s + y_t + y(s+1)"}, "can have no shift"),
        ({"equation": "y_s + y_t + y*sin(t)"}, "the coefficient of y must be free of t"),
        ({"equation": f"{D2} + w*u + w^9"}, "beside the double zero at 0"),
        ({"equation": f"{D2} + w*u + w^9"}, "the term in w of ∂F/∂u is 1"),
        ({"equation": "y'' + i*y' = w^3", "root": 2}, "the term of the order 6/2"),
        ({"equation": "y'' + 2*i*y' - y + w*y"}, "beside the double zero at α"),
        ({"equation": "y_tt - y_ss + y + w*y*cos(2*t)", "alpha": "sqrt(8)"}, "harmonic -2,"),
        ({"equation": "y''' + 3*i*y'' - 3*y' - i*y"}, "simple or double, but no higher"),
        ({"equation": "y_tttt + 5*y_tt + 4*y + y_ssss + w^9"}, "at most two such harmonics"),
        ({"equation": "y_ss + y_tt + y + i*y_s + y_st"}, "one harmonic has a simple zero"),
        ({"equation": "y'' + 2*i*y' - y + w^2*y/4"}, "no exponent dominates"),
        ({"equation": "y'' + 2*i*y' - y + w^2*y"}, "no exponent dominates"),
        ({"equation": COUPLED.format("4*i + 2*cos(2*t)")}, "no exponent dominates"),
        ({"equation": COUPLED.format("4*i") + " + 2*w*y_t"}, "no exponent dominates"),
        (
            {"equation": COUPLED.format("4*i + cos(2*t) - i*sin(2*t)") + " + w*y_t"},
            "lacks the chosen harmonic",
        ),
        ({"equation": "y' + i*y + w*y/10^30"}, "is too low: Re ν must exceed 0"),
        ({"equation": "y' + i*y + i*w*y"}, "put y = y/s, which adds 1"),
        ({"equation": "y' + i*y + 5*w*y/2"}, "put y = y/s^3, which adds 3"),
        ({"equation": "y'' + 2*i*y' - y + w^2*y/8"}, "Re ν must exceed 1"),
    ],
)
def test_a_hypothesis_that_is_false(keys, reason):
    with fails(reason, InputError):
        raw(**keys)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"equation": FORCED, "alpha": "2"}, "α as a zero of the symbol fails"),
        ({"equation": FORCED, "alpha": "1 + 1/10^200"}, "α as a zero of the symbol fails"),
        ({"equation": "y' - i*y", "alpha": "-1"}, "a positive α"),
        ({"equation": FORCED, "alpha": "exp(1)/exp(1)"}, "whether the symbol at α is exactly 0"),
        ({"equation": "y' + i*y = (exp(1) - exp(1))*w"}, "is exactly 0"),
        ({"equation": "y' + i*y + (exp(1) - exp(1))*w*y"}, "is too low"),
        (
            {"equation": FORCED, "alpha": Interval(arb(2), arb(0.5))},
            "a change of the symbol's sign",
        ),
        ({"equation": FORCED, "alpha": Interval(arb(0.5), arb(0.25))}, "a change of the symbol's"),
        (
            {"equation": "y'' + y", "alpha": Interval(arb(1.5), arb(0.25))},
            "a change of the symbol's",
        ),
        ({"equation": FORCED, "alpha": Interval(arb(1), arb(1))}, "a positive α"),
        ({"equation": "y' + i*y + y/10^30", "alpha": Interval(arb(1), arb(0.5))}, "is imaginary"),
        ({"equation": "y(s+1) + 2*y(s-1)", "alpha": Interval(arb(1.5), arb(0.5))}, "is imaginary"),
        ({"equation": "y(s+1) + y(s-1)", "alpha": Interval(arb(5), arb(4))}, "symbol's derivative"),
        ({"equation": "y_s + y_t/10^4"}, "does not rule it below the harmonic 512"),
    ],
)
def test_a_hypothesis_that_is_not_proved(keys, reason):
    with fails(reason, NotProvedError):
        raw(**keys)


def test_an_interval_holds_alpha_for_a_real_and_for_an_imaginary_symbol():
    near = Interval(arb(1.125), arb(0.25))
    for equation in FORCED, "y'' + y = w^3":
        alpha = raw(equation, alpha=near).alpha.ball()
        assert alpha.contains(acb(0.875)) and alpha.contains(acb(1.375)) and alpha.real < 1.4


@pytest.mark.parametrize(
    "keys",
    [
        LAZUTKIN | {"terms": "-w^2/4", "alpha": "4*pi"},
        {"equation": "y'''' + 5*y'' + 4*y", "alpha": "2"},
        {"equation": "y_tt - y_ss + y + w^3", "alpha": "sqrt(8)", "rest": "-w^3"},
    ],
)
def test_a_zero_that_is_not_the_least(keys):
    problem = raw(**keys)
    with fails("α as the least positive zero of the symbol fails"):
        segment.multiplier_bounds(problem)


def test_the_place_of_a_lesser_zero_is_given():
    with fails("fails near κ = 1.0000000"):
        segment.multiplier_bounds(raw("y'''' + 10*y'' + 9*y", alpha="3"))


def test_the_lower_bounds_on_a_piece():
    L = SymbolFunction([(0, fmpq(0), Number(900)), (2, fmpq(0), Number(-5))])
    # κ = 3 ± 1/4, where L = 855, |L'| = 30 and |L''| = 10.
    assert close(segment.least_modulus(L, arb(4), fmpq(11, 16), fmpq(13, 16)), 855 - 7.5 - 5 / 16)
    assert close(segment.least_at_an_end(L, arb(4), fmpq(0), fmpq(1, 2), 2), 5 * 16)
    kappa = segment.points(arb(4), fmpq(1, 4), fmpq(3, 4)).real
    assert kappa.contains(1) and kappa.contains(3) and kappa.rad() < 1.001


@pytest.mark.parametrize(("p", "p_fast"), [(0, 0), (0, 1), (1, 2), (2, 1)])
def test_the_bound_on_every_piece(p, p_fast):
    """For L = κᵖ(2 − κ)^p'(3 + κ), the quotient is 2^(−p−p')/(3 + 2x), which falls."""
    terms = (fmpz_poly([0, 1]) ** p * fmpz_poly([2, -1]) ** p_fast * fmpz_poly([3, 1])).coeffs()
    L = SymbolFunction([(j, fmpq(0), Number(int(c))) for j, c in enumerate(terms)])
    found = sorted(segment.pieces(L, arb(2), p, p_fast), key=lambda piece: piece[0])
    lower_ends = [fmpq(0), *(hi for hi, _ in found)]
    for lo, (_, bound) in zip(lower_ends, found, strict=False):
        assert 1 - 1e-15 < bound * 2 ** (p + p_fast) * (3 + 2 * lo) < 8
    assert lower_ends[-1] == 1


def test_the_steps_of_a_bisection_and_of_jets():
    one = SymbolFunction([(0, fmpq(0), Number(1))])
    assert steps_of(lambda: list(segment.pieces(one, arb(1), 0, 0))) == 2 * 64 * 2
    jets, f = Jets(BallExpansion, 2, 20), BallExpansion({(k, 0): acb(1) for k in range(3)}, 20)
    assert steps_of(lambda: jets.weighted(f, {0: Number(1), 1: Number(1)})) == 4 + 3 * 2
    assert steps_of(lambda: jets.shifted(f, fmpq(1), Number(0))) == 4 + 3 * 10


@pytest.mark.parametrize(
    "keys",
    [
        {"equation": f"{DELTA2} = exp(2*u)", "log": ("1/2", "1", 2), "terms": "-w^2/8"},
        {"equation": f"{DELTA2} = exp(2*u)", "log": ("1", "1", 1), "terms": "-w^2/8", "root": 2},
        {"equation": f"{DELTA2} = exp(u + w^9)", "log": ("1", "2", 2), "terms": "-w^2/4"},
    ],
)
def test_other_forms_of_the_standard_map(keys):
    assert str(raw(alpha="2*pi", **keys).nu) == "2"


def test_a_multiple_of_a_multiple_of_the_angle():
    F = raw("y_s + y_t = w^4*cos(3*a)", let={"a": "2*t"}).start.F
    assert set(F.terms) == {(4, 6), (4, -6)}


def test_fractional_powers_reach_as_far_as_whole_ones():
    assert raw("y' + i*y = w^(2047/2)", root=2).nu.is_zero()
    u = start_of(raw_model(FORCED, "w^2", root=2, rest="w^4 + w^(9/2)"))
    assert set(u.terms) == {(4, 0), (8, 0)}


def test_the_bisection_is_metered():
    problem = problem_of(**KINK)
    with fails("more than 5000 steps", InputError), limits.METER.allowing(5000):
        segment.multiplier_bounds(problem)


@pytest.mark.parametrize(
    ("right", "odd"),
    [
        ("u^3 + u_s*u_t^2/(1 + u^2) + w*sin(t)", True),
        ("0", True),
        ("u^3 + (1 - 1)", False),
        ("sin(u) + tan(u) + sinh(u) + tanh(u) + atan(u) + u*cos(u)*cosh(u)", True),
        ("u*exp(u^2)*log(1 + w)*sqrt(1 + u*sin(t))*cos(2*t)", True),
        ("u^2*sin(3*t) - 1/u", True),
        ("u^3 + 1e-30*u^2", False),
        ("u^3 + 1e-30", False),
        ("u^3 + w", False),
        ("u*sin(t)", False),
        ("u*exp(u)", False),
        ("u*log(u)", False),
        ("u*cos(u + u^2)", False),
        ("u*(1 + u)*(1 + u)", False),
        ("sin(u^2)", False),
        ("cos(u)", False),
    ],
)
def test_oddness(right, odd):
    assert is_odd(equation_of({"equation": f"u_tt = {right}"}, {})) is odd


def test_the_first_terms_decide_which_harmonics_run():
    assert raw(**BREATHER).start.odd and not problem_of(f"{D2} = u^3*(1 + cos(2*t))").start.odd
    assert raw(COUPLED.format("4*i")).start.odd and not raw(FORCED).start.odd
    last_is_even = raw_model(BREATHER["equation"], "w*cos(t) + w^2")
    assert not AlongTheStart(last_is_even, start_of(last_is_even)).odd


@pytest.mark.parametrize("name", ["lazutkin", "kink", "fourth-order", "swift-hohenberg", "phi4"])
def test_the_multipliers_against_samples(name):
    problem = problem_of(**EQUATIONS[name]["model"])
    C, start, alpha = segment.multiplier_bounds(problem), problem.start, float(problem.alpha.re)
    c = {a: complex(x.ball()) for a, x in start.c.items()}
    most = dict.fromkeys(c, 0)
    for n in [*range(-15, 16), 10**4] if start.has_angle else [0]:
        p, q = (end.p * (n in end.singular) for end in (problem.slow, problem.fast))
        for x in (0.001 + 0.998 * k / 40 for k in range(41)):
            z = -1j * alpha * x
            P = {a: z**a.j * (1j * n) ** a.k * mp.fp.exp(z * float(a.h)) for a in c}
            weight = x**p * (1 - x) ** q / abs(sum(c[a] * P[a] for a in c))
            most = {a: max(most[a], weight * abs(P[a])) for a in c}
    assert all(most[a] <= C[a] < (2 if a.k else 1.4) * most[a] for a in c)


def test_the_far_harmonics():
    problem = raw("3*y_s + 2*y_t + 5*i*y - 2*i*y", alpha="1/3")
    n0, gamma = far_harmonics(problem.start, arb(2))
    assert n0 == 10 and abs(gamma - arb(11) / 10) < 1e-15  # 2 − (3·2 + 3)/10


def test_exponents_in_closed_form():
    coupled = raw(COUPLED.format(BOREL["borel-angle"]["let"]["g"]))
    assert str(coupled.nu) == "5/4" and [str(x) for x in coupled.left] == ["2", "1"]
    assert str(coupled.W0) == "0 - 8 i"  # d = −4i, and 𝐯 = (1/2, 1)
    other = raw(COUPLED.format(BOREL["borel-angle"]["let"]["g"]), harmonic=-1)
    assert abs(other.W0.ball() / other.left[0].ball() + acb(0, 8)) < 1e-100
    roots = exponent.roots_of_determinant(problem_of(**EQUATIONS["swift-hohenberg"]["model"]).fast)
    assert sorted(round(float(z.re), 9) for z in roots) == [-2, -1, 2, 3]
    double = raw("y'' + 2*i*y' - y - 6*w^2*y")
    assert [str(x) for x in (double.nu, double.mu, double.W0)] == ["3", "2", "5"]
    assert str(raw("3*(y'' + 2*i*y' - y - 6*w^2*y)").W0) == "15"
    one_way = raw(COUPLED.format("4*i + cos(2*t) + i*sin(2*t)") + " + w*y_t", harmonic=-1)
    assert [str(x) for x in (*one_way.left, one_way.W0)] == ["1", "0", "0 - 4 i"]
    other_way = raw(COUPLED.format("4*i + cos(2*t) - i*sin(2*t)") + " - w*y_t")
    assert [str(x) for x in (*other_way.left, other_way.W0)] == ["0", "1", "0 - 4 i"]
    assert raw(COUPLED.format("4*i") + " + w*y_t").nu.re == fmpq(3, 4)  # The other is below ν + 1.
    skew = raw(COUPLED.format("8*i + 2*i*cos(2*t)") + " - 3*w*y_t/4")
    assert abs(skew.nu.ball() - 2.3125) < 1e-100  # 2 + √((3/16)² + (1/4)²)


def test_the_default_harmonic():
    assert raw("y_s + y_t").harmonic == 1
    assert raw("y_s - y_t").harmonic == -1 and raw(**BREATHER).harmonic == 3


def test_a_resonance_beyond_the_first_terms():
    problem = raw(f"{DELTA2} = -u^2", "-6*w^2", "2*pi")
    with fails("a resonance at the order 3", InputError):
        formal_solution(problem, 6)


@pytest.mark.parametrize(
    ("equation", "terms"),
    [
        (f"{DELTA2} = exp(u)", {2: fmpq(-1, 4), 4: fmpq(91, 864), 6: fmpq(-319, 2880)}),
        (f"{DELTA2} = -u^2", {2: -6, 4: fmpq(15, 2), 6: fmpq(-663, 40)}),
        ("u'''' + u'' + 3*u^2", {2: -2, 4: 30, 6: -930}),
        ("y' + y/2 + i*y - y/2 = i*w", {1: 1, 3: -2, 5: 24}),
    ],
)
def test_formal_terms_from_the_literature(equation, terms):
    u = formal_solution(problem_of(equation), 7)
    assert all(abs(u.terms[k, 0] - x) < 1e-100 for k, x in terms.items()) and max(u.terms)[0] < 7


def in_mpmath(f, root):
    terms = [(k, n, number(x)) for (k, n), x in f.terms.items()]
    return lambda s, t: mp.fsum(x * s ** (-mp.mpf(k) / root) * mp.expj(n * t) for k, n, x in terms)


def order_of(f):
    """The power of w with which a function falls, to one decimal."""
    s = mp.mpc(1e5, -1e5)
    return round(float(mp.log(abs(f(s) / f(2 * s)), 2)), 1)


def test_both_series_solve_their_equations_to_the_order_M():
    """Two slow and two fast harmonics with double zeros, in mpmath's own derivatives."""
    problem, M = problem_of(**EQUATIONS["swift-hohenberg"]["model"]), 7
    u = formal_solution(problem, M + 2)
    adjoint, _ = formal_adjoint(problem, BallExpansion.of(u, M + 2), M)
    u, row, t = in_mpmath(u.below(M), 1), in_mpmath(adjoint, 1), mp.mpf(0.4)

    def linear(f):
        return mp.fsum(c * mp.diff(f, 0, k) for k, c in ((0, 1), (2, 2), (4, 1)))

    def residual(s):
        return linear(lambda h: u(s + h, t + h)) - 2 * u(s, t) ** 2 + u(s, t) ** 3

    def q(s):
        constant_part = linear(lambda h: mp.expj(h) * (1 + h / s) ** -2 * row(s + h, t + h))
        return constant_part + (3 * u(s, t) ** 2 - 4 * u(s, t)) * row(s, t)

    assert order_of(residual) == order_of(q) == M


def test_the_adjoint_with_shifts_fractional_powers_and_a_carrier():
    problem, M = problem_of("u(s+1) - u(s-1) + u'/3 = w*u(s+1/2) - u^4 + 8*w*u"), 4
    root, mu, alpha = problem.root, number(problem.mu.ball()), number(problem.alpha.ball())
    u = formal_solution(problem, M + 2)
    adjoint, _ = formal_adjoint(problem, BallExpansion.of(u, (M + 2) * root), M)
    u, row = in_mpmath(u, root), in_mpmath(adjoint, root)

    def q(s):
        def Lambda(h):
            return mp.expj(alpha * h) * (1 + h / s) ** -mu * row(s + h, 0)

        shifts = Lambda(-1) - Lambda(1) - mp.diff(Lambda, 0) / 3 - Lambda(-0.5) / (s - 0.5)
        return shifts + (4 * u(s, 0) ** 3 - 8 / s) * Lambda(0)

    assert root == 3 and order_of(q) >= M


def test_omega_needs_the_recurrence_of_a_map():
    def omega(equation, leading=None):
        return constants_of(problem_of(equation, leading), Disc(acb(1), arb(0))).omega

    assert close(omega(f"{DELTA2} = exp(u)"), -6) and close(omega(f"3*({DELTA2}) = -3*u^2"), 84)
    assert omega(f"{DELTA2} = u^2 + w^8") is None and omega(f"{DELTA2} = u^2 + u'*u^2") is None
    assert omega("u(s+1) - u(s-1) = -2*u^2") is None
    assert constants_of(raw(DELTA2, alpha="2*pi"), Disc(acb(1), arb(0))).omega is None
    shortest = raw(f"{DELTA2} = -u^2", "-6*w^2", "2*pi")
    assert close(constants_of(shortest, Disc(acb(1), arb(0))).omega, 84)
    assert constants_of(raw(**BREATHER)).results["harmonic"] == 3


def test_a_constant_is_what_has_no_atom():
    with fails("a branch point", InputError):
        raw("y' + i*y + y^(2 + y - y)")
