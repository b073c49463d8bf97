"""The front ends beside hyperbolic directions: the point, the basis, ν and the signature."""

import mpmath as mp
import msgpack
import pytest
from flint import acb, arb, fmpq

from contour_support import axes, system_of
from stokes_checker import InputError, NotProvedError, check
from stokes_checker.arithmetic.functions import Jet
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.format.certificate import Interval
from stokes_checker.problems.systems.field.point import conditions, kept_variables, verify_point
from stokes_checker.problems.systems.formal import formal_terms
from stokes_checker.problems.systems.kinds import problem_of
from stokes_checker.problems.systems.problem import at_infinity
from stokes_producer import produce
from support import close, fails, has_digits, number

# α = 3/2, b = 2, and the hyperbolic rate −4. With U = Z²·5/4 + … in Z', C = 1/3 + 7·5/4.
DRIVEN = {
    "X": "-5/4*X*Z + (3/2 + Z/2)*Y + Z^3 + U*Z",
    "Y": "-(3/2 + Z/2)*X - 5/4*Y*Z",
    "Z": "2*(X^2 + Y^2) + Z^2 + Z^3/3 + 7*U*Z",
    "U": "-4*U + 5*Z^2 + X*Z",
}
# No axis is a coordinate axis. α² = 2, and the other rates are −1 ± 2i.
TANGLED = {
    "x": "y + u + z^2 + x*u",
    "y": "z - v + x^2 - y*z + x*v",
    "z": "-2y + 3u - x^2/2 + x*y + x^3 + 3x*z + 2x*u - x*v",
    "u": "-u + 2v + 3x^2 + x*y",
    "v": "-2u - v - x^2 + x*z + u*y",
}
# The rates are −2i, 1 and −3, beside a slow unknown that is not typed last.
ONE_ROTATION = {
    "y": "-2i*y + u + v + w + y*u + 3w*y",
    "s*v": "5v + 7y + u + w + y^2",
    "u": "u + 2p + 3v + w*y + 2w",
    "p": "-3p + v + y*p - w",
}
# The rates are ∓i√2 and −3.
TWO_ROTATIONS = {"y": "x + u + w + y*u", "u": "-3u + v + y^2 + 2w", "x": "-2y + i*u + w*x + x*u"}
TWO_ROTATIONS |= {"s*v": "v/2 + y - x + u"}

CASES = {
    "driven": ({"equations": DRIVEN}, axes(fmpq(9, 4), [1, 2, 3, 4])),
    "tangled": ({"equations": TANGLED}, axes(2, [1, 0, 0, 1, 1j], [0, 3, 0, 1, -0.75j])),
    "one rotation": ({"inner": ONE_ROTATION}, axes(2, [5, 1, 0], [0, -1, 2.25])),
    "two rotations": ({"inner": TWO_ROTATIONS}, axes(2, [1, 2, 3], partner=[1j, 5, 1])),
}


def problem(hints, box=(), **tables):
    system = system_of(**tables)
    return problem_of(system, box, [arb(2 + j) for j in range(system.dimension - 1)], hints)


def case(name):
    tables, hints = CASES[name]
    return problem(hints, **tables)


def tiny(x):
    return abs(x) < 1e-50


def values(rows):
    return [[complex(x.ball()) for x in row] for row in rows]


def test_a_hyperbolic_variable_moves_sigma_and_leaves_d():
    found = case("driven").constants()
    sigma = fmpq(1, 2) - fmpq(3, 2) * (fmpq(1, 3) + fmpq(35, 4))
    exact = [x.exact for x in (found.alpha, found.exponent_re, found.exponent_im)]
    assert exact == [fmpq(3, 2), fmpq(5, 4), sigma] and found.hopf_zero.b.exact == 2


@pytest.mark.parametrize("name", CASES)
def test_the_basis_gives_the_blocks_and_nu_is_the_next_term(name):
    equation = case(name)
    formal, n, neutral = formal_terms(equation, 3, arb(1)), equation.n, len(equation.Lambda)
    y = [Jet.of([terms[j] for terms in formal], 5) for j in range(n)]
    J = equation.jacobian(y, at_infinity(Jet.of([0, 1], 5), arb(1)))
    H = equation.hyperbolic_block()
    for j, l in ((j, l) for j in range(n) for l in range(n)):
        if min(j, l) >= neutral:
            expected = H[j - neutral][l - neutral]
        else:
            expected = equation.Lambda[j] if j == l else Number(0)
        assert tiny(J[j][l].coefficient(0) - expected.ball())
    assert tiny(J[0][0].coefficient(1) - equation.nu.ball()) and tiny(equation.P[0][0].ball() - 1)
    assert equation.nu.re != 0 and equation.nu.im != 0


@pytest.mark.parametrize(
    ("name", "neutral", "rates", "signature"),
    [
        ("driven", [-1.5j, 1.5j], [-4], (1, 0)),
        ("tangled", [-(2**0.5) * 1j, 2**0.5 * 1j], [-1 - 2j, -1 + 2j], (2, 0)),
        ("one rotation", [-2j, 0], [-3, 1], (1, 1)),
        ("two rotations", [-(2**0.5) * 1j, 2**0.5 * 1j, 0], [-3], (1, 0)),
    ],
)
def test_the_rates_and_their_signs(name, neutral, rates, signature):
    equation = case(name)
    assert values([equation.Lambda]) == [pytest.approx(neutral)]
    H = mp.matrix([[number(x.ball()) for x in row] for row in equation.hyperbolic_block()])
    found = sorted(map(complex, mp.eig(H)[0]), key=lambda z: z.real + z.imag)
    assert found == pytest.approx(rates) and equation.signature() == signature


@pytest.mark.parametrize(
    ("name", "others"),
    [
        ("tangled", axes(2, [0, 0, 0, 1, 0], [7, 0, 1j, 3, 5])),
        ("one rotation", axes(2, [0, 1j, 1], [1, 1, 0])),
        ("two rotations", axes(2, [0, 1, 0], partner=[0, 0, 1])),
    ],
)
def test_nu_and_the_first_axis_do_not_depend_on_the_hints(name, others):
    ours, theirs = case(name), problem(others, **CASES[name][0])
    assert tiny((ours.nu - theirs.nu).ball())
    assert all(tiny((x[0] - y[0]).ball()) for x, y in zip(ours.P, theirs.P, strict=True))


def test_the_format_fixes_the_axes_of_an_inner_equation():
    # The hyperbolic axis is (G + 2i)·hint, times its scale.
    equation = problem(axes(2, [5, 1]), inner={"y": "-2i*y + u", "s*v": "v", "u": "-3u + 6v"})
    assert values(equation.P) == [[1, -2j, 3], [0, 2, 0], [0, 4, -9 + 6j]]
    # It is (G² + 4)·hint, and the partner is (G + 2i)(G − 1)·hint.
    inner = {"y": "2x", "x": "-2y", "u": "u"}
    equation = problem(axes(4, [7, 7, 1], partner=[1, 0, 9]), inner=inner)
    assert values(equation.P) == [[1, -8 - 4j, 0], [-1j, 4 - 8j, 0], [0, 0, 15]]


def test_the_format_fixes_the_axes_of_a_field():
    # The hyperbolic axis is A(A² + 9/4)·hint. Its scale enters P, and not these axes.
    expected = [[0.5, 0.5, 0, 0], [-0.5j, 0.5j, 0, 0], [0, 0, 0, 1], [0, 0, -4 * 18.25 * 4, 0]]
    assert values(case("driven").axes) == expected
    assert values(case("driven").P) == [[1, 0, 0], [0, 2, 0], [0, 0, 3]]


def test_one_rotation_is_exact_beside_a_rate_that_is_not():
    equation = problem(axes(1, [0, 1]), inner={"y": "-i*y + u", "u": "sqrt(2)*u"})
    assert close(equation.hyperbolic_block()[0][0].ball(), mp.sqrt(2))


@pytest.mark.parametrize(("rate", "signature"), [("-2", (2, 0)), ("2 + 5i", (0, 2))])
def test_gershgorin_holds_exactly_below_its_threshold(rate, signature):
    def jordan_block(coupling):  # The scales 2 and 3 make it H = (rate, 3·coupling/2; 0, rate).
        inner = {"y": "-i*y", "u": f"({rate})*u + {coupling}*p", "p": f"({rate})*p"}
        return problem(axes(1, [0, 1, 0], [0, 0, 1]), inner=inner)

    assert jordan_block("1.333").signature() == signature
    with fails("Gershgorin, a hyperbolic rate"):
        jordan_block("1.334").signature()


@pytest.mark.parametrize(
    ("inner", "hints", "kind", "reason"),
    [
        ({}, axes(2, [0, 1]), InputError, "the fast block lacks its rotation"),
        ({}, axes(1 + fmpq(1, 2**500), [0, 1]), InputError, "lacks its rotation"),
        ({"y": "i*y + u"}, axes(1, [0, 1]), InputError, "lacks its rotation"),
        ({"y": "(sin(pi) - i)*y"}, axes(1, [0, 1]), NotProvedError, "whether the remainder"),
        ({"y": "-y", "u": "-i*u + y"}, axes(1, [1, 0]), InputError, "list a rotating unknown"),
        ({"y": "-y + sin(pi)*u", "u": "-i*u"}, axes(1, [1, 0]), NotProvedError, "−iα's part"),
        ({}, axes(1, [0, 0]), InputError, "the determinant of the eigenvectors is 0"),
        ({}, axes(1, [1, 0]), InputError, "the determinant of the eigenvectors is 0"),
        ({"u": "-i*u"}, axes(1, [0, 1]), InputError, "list a rotating unknown"),
        ({"y": "-i*y", "u": "-i*u"}, axes(1, [0, 1]), InputError, "list a rotating unknown"),
        ({"u": "w"}, axes(1, [0, 1]), InputError, "the determinant of the fast block is 0"),
        ({"u": "i*u"}, axes(1, [0, 1]), NotProvedError, "Gershgorin"),
        ({"u": "-2i*u"}, axes(1, [0, 1]), NotProvedError, "Gershgorin"),
        ({"u": "-2i*u"}, axes(2, [1, 0]), NotProvedError, "Gershgorin"),
        ({"u": "(sin(pi) + 3i)*u"}, axes(1, [0, 1]), NotProvedError, "Gershgorin"),
    ],
)
def test_one_rotating_unknown_and_its_hints(inner, hints, kind, reason):
    honest = {"y": "-i*y + u", "u": "-2u + w"}
    assert problem(axes(1, [0, 1]), inner=honest).signature() == (1, 0)
    with fails(reason, kind):
        problem(hints, inner=honest | inner).signature()


@pytest.mark.parametrize(
    ("inner", "frequency", "partner", "vector", "reason"),
    [
        ({}, 2, [1, 0, 0], [0, 0, 1], "lacks its rotation"),  # α, in place of α²
        ({"x": "-4y + x/3", "u": "0*u"}, 4, [1, 0, 0], [0, 0, 1], "lacks its rotation"),
        ({"x": "-5y", "u": "0*u"}, 4, [1, 0, 0], [0, 0, 1], "lacks its rotation"),
        ({"y": "-2i*y", "x": "x"}, 4, [0, 1, 0], [0, 0, 1], "lacks its rotation"),
        ({}, 4, [0, 0, 0], [0, 0, 1], "the determinant of the eigenvectors is 0"),
        ({}, 4, [0, 0, 1], [0, 0, 1], "the determinant of the eigenvectors is 0"),
        ({}, 4, [1, -2j, 0], [0, 0, 1], "the determinant of the eigenvectors is 0"),
        ({}, 4, [1, 0, 0], [1, 2j, 0], "the determinant of the eigenvectors is 0"),
        ({"y": "2i*y", "x": "-2i*x"}, 4, [1, 0, 0], [0, 0, 1], "list a rotating unknown first"),
    ],
)
def test_two_rotating_unknowns_and_their_hints(inner, frequency, partner, vector, reason):
    honest = {"y": "x", "x": "-4y", "u": "-3u + w"}
    assert problem(axes(4, [0, 0, 1], partner=[1, 0, 0]), inner=honest).signature() == (1, 0)
    with fails(reason, InputError):
        problem(axes(frequency, vector, partner=partner), inner=honest | inner)


IRRATIONAL = {"y": "z + u", "z": "-y", "u": "-pi*u + w"}


# If φ' = −iφ + u and u' = −au + w, then φ has Θ = −2πi/(a − i). Each further such stage before u
# divides that by a − i again. Where y and z form a block, φ = y + iz and y gets half of it.
@pytest.mark.parametrize(
    ("inner", "factor"),
    [
        (IRRATIONAL, lambda g: 1 / (2 * g)),
        ({"y": "z + u", "u": "p - pi*u", "z": "-y", "p": "w - pi*p"}, lambda g: 1 / (2 * g * g)),
        (  # One block of three: (d/ds + π)³u = u + w.
            IRRATIONAL | {"u": "p - pi*u", "p": "q - pi*p", "q": "u - pi*q + w"},
            lambda g: 1 / (2 * (g**3 - 1)),
        ),
        ({"y": "-i*y + u", "z": "i*z + sqrt(2)*y", "u": "w - pi*u"}, lambda g: 1 / g),
        (  # One rotation, in a block with the rate 2 − i: here φ = y − z.
            {"y": "(1 - i)*y + z + u", "u": "w - pi*u", "z": "y + (1 - i)*z"},
            lambda g: 1 / (2 * g),
        ),
    ],
    ids=["a rate", "a Jordan block", "a block of three", "two blocks rotate", "one rotation"],
)
def test_irrational_rates_of_an_inner_equation_against_the_closed_form(inner, factor):
    verdict = produce(inner=inner, digits=8)
    assert verdict.theta.overlaps(acb(0, -2 * arb.pi()) * factor(acb(arb.pi(), -1)))
    assert has_digits(verdict, 8) and check(verdict.certificate).nonzero
    assert msgpack.unpackb(verdict.certificate)["version"] == 3


@pytest.mark.parametrize(
    ("inner", "frequency", "kind", "reason"),
    [
        ({}, 2, InputError, "lacks its rotation"),
        ({}, 1 + fmpq(1, 2**2000), InputError, "lacks its rotation"),
        # The exact factor leaves only a linear term, and then only a constant one.
        ({"z": "-y + z/(10^60)^10"}, 1, NotProvedError, "whether the remainder"),
        ({"z": "-y - y/(10^60)^10"}, 1, InputError, "lacks its rotation"),
        # A feedback joins the blocks, though it is tiny or may be 0.
        ({"u": "-pi*u + y/(10^60)^10"}, 1, InputError, "lacks its rotation"),
        ({"u": "-pi*u + sin(pi)*z"}, 1, NotProvedError, "whether the remainder"),
        ({"u": "-pi*u + y"}, 1, InputError, "lacks its rotation"),
        # The exact factor is 1, or has only one of the two rates.
        ({"z": "(sin(pi) - 1)*y"}, 1, NotProvedError, "whether the remainder"),
        ({"y": "-i*y", "z": "(i + sin(pi))*z"}, 1, NotProvedError, "whether the remainder"),
        # A block that is left out must still be hyperbolic.
        ({"u": "pi*i*u"}, 1, NotProvedError, "Gershgorin"),
        ({"u": "(sin(pi) + 3i)*u"}, 1, NotProvedError, "Gershgorin"),
    ],
)
def test_the_exact_factor_of_a_fast_block_must_hold_the_rotation(inner, frequency, kind, reason):
    assert problem(axes(1, [0, 0, 1], partner=[1, 0, 0]), inner=IRRATIONAL).signature() == (1, 0)
    with fails(reason, kind):
        problem(axes(frequency, [0, 0, 1], partner=[1, 0, 0]), inner=IRRATIONAL | inner).signature()


def test_the_rate_of_one_rotation_is_taken_off_the_whole_diagonal():
    with fails("lacks its rotation", InputError):
        problem(axes(1, [0, 1]), inner={"y": "(1 - i)*y + u", "u": "w - y - u"})


def test_the_constants_of_a_field_under_their_keys():
    verdict = produce(equations=DRIVEN, digits=1)
    assert (verdict.b, verdict.along, verdict.stable, verdict.unstable) == (2, "X", 1, 0)


def test_a_rotation_cannot_pass_for_a_hyperbolic_rate():
    with fails("Gershgorin"):
        inner = {"y": "x", "x": "-4y", "u": "-3u + w"}
        problem(axes(2, [1, 2j, 0], [0, 0, 1]), inner=inner).signature()


FOUR = {"x": "y", "y": "z", "z": "-4y - x^2/2", "u": "-3u + x^2"}
U, ORIGIN = [0, 0, 0, 1], dict.fromkeys(FOUR, fmpq(0))


@pytest.mark.parametrize(
    ("equations", "hints", "kind", "reason"),
    [
        ({"u": "1e-200 - 3u"}, axes(4, U), InputError, "not a Hopf-zero point: u' is 1/1"),
        (
            {"z": "x - 4y - x^2"},
            axes(4, U),
            InputError,
            "at 0 of the characteristic polynomial is -3",
        ),
        ({}, axes(2, U), InputError, "the linear term of the characteristic polynomial over z"),
        ({"z": "3z - 4y - x^2"}, axes(4, U), InputError, "the linear term"),
        ({"z": "z - 7y - x^2"}, axes(4, U), InputError, "the constant term"),
        ({"z": "4y - x^2"}, axes(4, U), InputError, "not a Hopf-zero point"),
        ({"z": "(sin(pi) - 4)*y - x^2"}, axes(4, U), NotProvedError, "cannot decide whether"),
        ({"z": "-4y - x^3"}, axes(4, U), InputError, "degenerate Hopf-zero point: the Z² term"),
        ({"u": "x^2"}, axes(4, U), InputError, "the determinant of the eigenvectors is 0"),
        ({}, axes(4, [0, 0, 0, 0]), InputError, "the determinant of the eigenvectors is 0"),
        ({}, axes(4, [1, 2, 3, 0]), InputError, "the determinant of the eigenvectors is 0"),
        ({"u": "p", "p": "-9u"}, axes(4, [*U, 3j], [*U, -3j]), NotProvedError, "Gershgorin"),
        ({"u": "p", "p": "-4u"}, axes(4, [*U, 2j], [*U, -2j]), InputError, "choose another along"),
        ({"p": "-3p"}, axes(4, [*U, 1], [1, 1, 1, 2, 2]), InputError, "of the eigenvectors is 0"),
        ({"p": "3p"}, axes(4, [*U, 1], [*U, -1]), NotProvedError, "Gershgorin"),
    ],
)
def test_a_field_and_its_hints(equations, hints, kind, reason):
    assert problem(axes(4, U), equations=FOUR).signature() == (1, 0)
    with fails(reason, kind):
        problem(hints, equations=FOUR | equations).signature()


def test_the_conditions_in_four_variables():
    # χ = z⁴ − 7z³ − 5z² − 3z − 2, and z³ − 7z² − 5z − 3 is −16z + 74 modulo z² + 11.
    rows = {"x": "1 + y", "y": "13 + z", "z": "17 + u", "u": "19 + 2x + 3y + 5z + 7u"}
    system = system_of(equations=rows)
    for found in conditions(system, [], fmpq(11)), conditions(system, [Number(11)]):
        assert [x.re for x in found] == [1, 13, 17, 19, -2, -16, 74]


def unknown_frequency(z, omega):
    """α² and the parameter h are unknown, and α⁴ = 2 at h = 0."""
    system = system_of(equations=FOUR | {"z": z}, parameters={"h": 0}, solve=["h"])
    system = system._replace(parameters={"h": None}, point=ORIGIN)
    return system, [Interval(arb(0), arb(2) ** -30), Interval(omega.mid(), arb(2) ** -30)]


def test_the_frequency_may_be_an_unknown():
    system, box = unknown_frequency("h*z - sqrt(2)*y - x^2/2", arb(2).sqrt())
    h, *point = verify_point(system, box)
    assert h.re.contains(0) and [x.re for x in point] == [0] * 4
    alpha = problem_of(system, box, [arb(1)] * 2, axes(None, U)).alpha.re
    assert alpha.contains(arb(2).root(4)) and 2.0**-33 < alpha.rad() < 2.0**-30


@pytest.mark.parametrize(
    ("z", "omega", "kind", "reason"),
    [
        ("h*z - sqrt(2)*y - x^2", 1.4143, NotProvedError, "the image lies inside the box"),
        ("h*z + 2y - x^2", -2, InputError, "not a Hopf-zero point, but a neutral saddle"),
        ("h*z - x^2", 0, NotProvedError, "0 < α²"),
        ("h*z - 2y - x^2 + h", 2, NotProvedError, "as many conditions as unknowns"),
    ],
)
def test_an_unknown_frequency_is_checked(z, omega, kind, reason):
    with fails(reason, kind):
        problem_of(*unknown_frequency(z, arb(omega)), [arb(1)] * 2, axes(None, U))


def test_an_exact_frequency_is_checked_beside_unknowns():
    equations = FOUR | {"z": "h*z - k*y - x^2/2"}
    system = system_of(equations=equations, parameters={"h": 0, "k": 4}, solve=["h", "k"])
    system = system._replace(parameters={"h": None, "k": None}, point=ORIGIN)
    box = [Interval(arb(x), arb(2) ** -30) for x in (0, 4)]
    assert problem_of(system, box, [arb(1)] * 2, axes(4, U)).alpha.re == 2
    with fails("the image lies inside the box"):
        problem_of(system, box, [arb(1)] * 2, axes(4 + fmpq(1, 2**29), U))


def test_an_exact_point_may_have_an_irrational_rate_in_a_block_of_its_own():
    hints = axes(fmpq(9, 4), [1, 2, 3, 4])
    found = problem(hints, equations=DRIVEN | {"U": "-pi*U + 5*Z^2 + X"})
    assert found.hyperbolic_block()[0][0].ball().overlaps(-arb.pi())
    with fails("balls cannot decide"):
        problem(hints, equations=DRIVEN | {"U": "-pi*U + X", "X": "3/2*Y + sin(pi)*U"})


def test_the_conditions_hold_on_the_whole_matrix_if_little_is_left():
    equations = {"x": "y", "y": "-x", "z": "-z", "u": "-pi*u"}
    with fails("at 0 of the characteristic polynomial is 3.1415927, not 0", InputError):
        verify_point(system_of(equations=equations), [], fmpq(1))


def test_a_refusal_says_when_it_is_about_a_factor():
    equations = {"x": "y", "y": "z", "z": "2x - y", "u": "x - pi*u"}
    with fails("at 0 of the neutral factor of the characteristic polynomial is -2,", InputError):
        verify_point(system_of(equations=equations), [], fmpq(1))


def test_a_feedback_that_vanishes_only_at_the_centre_of_the_box_joins_the_blocks():
    equations = {"x": "y", "y": "z", "z": "a*u - y", "u": "x - pi*u"}
    system = system_of(equations=equations, parameters={"a": 0})._replace(parameters={"a": None})
    assert kept_variables(system, [Number(0)]) == [0, 1, 2]
    assert kept_variables(system, [Number(arb(0, 2.0**-90))]) is None
