"""From typed equations to the problem of the lemmas: its basis, its constants and its point."""

import pytest
from flint import acb, arb, fmpq

from stokes_checker import InputError, NotProvedError, check
from stokes_checker.arithmetic.expressions.linear import multiply
from stokes_checker.arithmetic.functions import Jet
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.format.certificate import Interval
from stokes_checker.problems.systems.field.point import conditions, verify_point
from stokes_checker.problems.systems.formal import formal_terms
from stokes_checker.problems.systems.kinds import problem_of
from stokes_checker.problems.systems.problem import at_infinity
from stokes_producer import read_model
from stokes_producer.encoding import encode
from support import GALLERY, check_with, close, fails, records, replaced

MICHELSON = {"x": "y", "y": "z", "z": "-y - x^2/2"}
# A normal form with α = 3/2, b = 2, c = 1/2, d = 5/4 and h₀ = −1/3, plus terms of degree 2.
NORMAL = {
    "X": "-5/4*X*Z + (3/2 + Z/2)*Y + Z^3",
    "Y": "-(3/2 + Z/2)*X - 5/4*Y*Z",
    "Z": "2*(X^2 + Y^2) + Z^2 + Z^3/3",
}
INNER = [
    {"y": "-3i*y + (1 + i)*w*y + y^2 + 2w"},
    {"y": "-i*y + 2v + w + y*v + 3w*v", "s*v": "5v + 7y + w + y^2", "s*u": "u/2 + v"},
    {"y": "2x + y + w + x*y", "x": "-5y - x + y^2 + v", "s*v": "y + 2x + v"},
    {"y": "-2i*y + w*x + w", "s*v": "x - y + v", "x": "2i*x + 3y + v + x*y + w*y"},
]
FIELDS = [
    NORMAL,
    {"x": "y + z^2 + x*z", "y": "z + x^2 - y*z", "z": "-2y - x^2/2 + x*y + x^3 + 3x*z"},
    GALLERY["crystal"]["model"]["equations"],
]


def problem(**tables):
    system = read_model(
        tables | ({"point": {}} if "equations" in tables and "point" not in tables else {})
    )
    return problem_of(system, [], [arb(2 + j) for j in range(system.dimension - 1)])


@pytest.mark.parametrize(
    "tables", [{"inner": x} for x in INNER] + [{"equations": x} for x in FIELDS]
)
def test_the_basis_diagonalises_and_nu_is_the_next_term(tables):
    equation = problem(**tables)
    formal, n = formal_terms(equation, 3, arb(1)), equation.n
    y = [Jet.of([terms[j] for terms in formal], 5) for j in range(n)]
    deviation = equation.deviation(y, at_infinity(Jet.of([0, 1], 5), arb(1)))
    assert all(abs(entry.coefficient(0)) < 1e-50 for row in deviation for entry in row)
    assert abs(deviation[0][0].coefficient(1) - equation.nu.ball()) < 1e-50
    assert equation.Lambda[0].im < 0 and (equation.P[0][0] - 1).is_zero()
    product = multiply(equation.P, equation.P_inverse)
    assert all(
        abs((product[j][l] - int(j == l)).ball()) < 1e-50 for j in range(n) for l in range(n)
    )


def test_the_format_fixes_the_order_and_the_scale_of_the_columns():
    def columns(inner):
        return [[complex(x.ball()) for x in row] for row in problem(inner=inner).P]

    assert columns({"y": "2x", "x": "-2y"}) == [[1, 2], [-1j, 2j]]
    assert columns(INNER[3]) == [[1, 0, 0], [0, 0, 3], [0.75j, 2, 1.5j]]


def test_a_normal_form_keeps_its_constants_exactly():
    found = problem(equations=NORMAL).constants()
    alpha, b, along = found.alpha, found.hopf_zero.b, found.hopf_zero.along
    exact = [x.exact for x in (alpha, found.exponent_re, found.exponent_im, b)]
    assert exact == [fmpq(3, 2), fmpq(5, 4), 0, 2]
    assert (alpha.ball, found.exponent, b.ball, along) == (1.5, 1.25, 2, "X")


@pytest.mark.parametrize("name", [x for x, e in GALLERY.items() if "solve" not in e["model"]])
def test_the_constants_of_the_gallery(name):
    entry = GALLERY[name]
    found = problem(**entry["model"]).constants()
    assert abs(found.alpha.ball - arb(entry["alpha"])) < 1e-18
    assert abs(found.exponent - acb(*map(arb, entry["nu"]))) < 1e-18
    assert (found.hopf_zero and found.hopf_zero.along) == entry.get("along")
    assert "b" not in entry or abs(found.hopf_zero.b.ball - arb(entry["b"])) < 1e-18


def test_the_rotation_is_a_half_at_along():
    still = {"z": "x^2 + z^2", "x": "y", "y": "-4x"}
    assert problem(equations=still).along == "x"
    equation = problem(equations=still, along="y")
    assert [complex(row[0].ball()) for row in equation.axes] == [0, 0.25j, 0.5]
    assert equation.first_moving == "x"


@pytest.mark.parametrize(
    ("equations", "kind", "reason"),
    [
        ({"x": "y + 1e-200"}, InputError, "not a Hopf-zero point: x' is 1/1"),
        ({"y": "z + 1"}, InputError, "y' is 1, not 0"),
        ({"z": "1 - y - x^2"}, InputError, "z' is 1, not 0"),
        ({"x": "y + x", "z": "-y - x^2 - z"}, InputError, "the determinant is 1"),
        *[({x: f"{MICHELSON[x]} + {x}/3"}, InputError, "the trace is 1/3") for x in "xyz"],
        ({"x": "y + sqrt(2)^2 - 2"}, NotProvedError, "cannot decide whether x' is exactly 0"),
        ({"x": "y + sin(pi)", "y": "z + 1"}, InputError, "y' is 1"),
        ({"z": "y - x^2"}, InputError, "a neutral saddle"),
        ({"z": "x^2"}, InputError, "three zero eigenvalues"),
        ({"z": "sin(pi)*y + x^2"}, NotProvedError, "0 < α²"),
        ({"z": "-y - x^3"}, InputError, "degenerate Hopf-zero point: the Z² term"),
        ({"z": "-y - sin(pi)*x^2"}, NotProvedError, "cannot decide whether the Z² term"),
        ({"z": "-y - x^3/x"}, InputError, "the equation for z: not analytic there: a pole"),
        ({"z": "-y - sqrt(x^4)"}, InputError, "a branch point"),
        ({"z": "-y - sqrt(-1)*x^2"}, InputError, "a complex value"),
    ],
)
def test_a_point_that_is_no_proper_hopf_zero_point(equations, kind, reason):
    with fails(reason, kind):
        problem(equations=MICHELSON | equations)


def test_along_must_move():
    with fails("choose another along: the rotation's part in Z is 0", InputError):
        problem(equations=NORMAL, along="Z")


@pytest.mark.parametrize(
    ("inner", "kind", "reason"),
    [
        ({"y": "-i*y + 1e-200"}, InputError, "0 is no solution at w = 0: the right side for y"),
        ({"y": "-i*y", "s*v": "v + 1"}, InputError, "the right side for v is 1"),
        ({"y": "-i*y + sin(pi)"}, NotProvedError, "cannot decide"),
        ({"y": "w*y + w"}, InputError, "no rotation (is an unknown slow?)"),
        ({"y": "y + 1/s"}, InputError, "λ = 1, not −iα with α > 0; substitute s = c·s'"),
        ({"y": "2y + w"}, InputError, "c = −i|λ|/λ = 0 - 1 i:"),
        ({"y": "-y + w"}, InputError, "c = −i|λ|/λ = 0 + 1 i:"),
        ({"y": "3i*y + w"}, InputError, "c = −i|λ|/λ = -1:"),
        ({"y": "(3 - 4i)*y + w"}, InputError, "c = −i|λ|/λ = 4/5 - 3/5 i:"),
        ({"y": "(sin(pi) - i)*y"}, NotProvedError, "cannot decide whether the imaginary part"),
        ({"y": "x", "x": "4y + w"}, InputError, "λ = 2, not −iα"),
        ({"y": "-i*y", "x": "2i*x"}, InputError, "the trace of their block is 0 + 1 i"),
        ({"y": "-i*sqrt(2)*y", "x": "i*sqrt(2)*x"}, NotProvedError, "cannot decide"),
        ({"y": "x", "x": "w"}, InputError, "no rotation"),
        ({"y": "i*y", "x": "-i*x"}, InputError, "list the other fast unknown first"),
        ({"y": "-i*y + sin(pi)*x", "x": "i*x"}, NotProvedError, "the first unknown's linear term"),
        ({"y": "-i*y", "s*v": "-v + w"}, InputError, "a resonance at the order 1"),
        ({"y": "-i*y + v", "s*v": "-2v - i*y"}, InputError, "a resonance at the order 3"),
        ({"y": "-i*y + w^2/y"}, InputError, "a pole"),
    ],
)
def test_an_inner_equation_that_the_lemmas_do_not_cover(inner, kind, reason):
    with fails(reason, kind):
        formal_terms(problem(inner=inner), 4, arb(9))


def test_the_five_conditions():
    rows = {"x": "1 + 2x + 3y + 5z", "y": "7 + 11x + 13y + 17z", "z": "19 + 23x + 29y + 37z"}
    found = conditions(read_model(equations=rows, point={}), [])
    assert [x.re for x in found] == [1, 7, 19, 52, 28]


def krawczyk(equation, *box):
    """The test for x' = y, y' = z and this z', with the unknowns g and x."""
    system = read_model(equations=MICHELSON | {"z": equation}, parameters={"g": 0}, solve=["g"])
    system = system._replace(point={"x": None, "y": fmpq(0), "z": fmpq(0)})
    return verify_point(system, [Interval(arb(centre), arb(radius)) for centre, radius in box])


def test_krawczyk_holds_exactly_above_its_threshold():
    # G = (g − x²/2, −x) and DG = (1, −x; 0, −1). At c = (1/8, 1/4), C is its inverse there.
    # The image of g is then off by 1/8 + 1/32, plus the square of the radius of x.
    g, x, _, _ = krawczyk("g - y - x^2/2", (0.125, 0.15625 + 0.2501), (0.25, 0.5))
    assert g.re.contains(0.53) and x.re.contains(-0.25) and close(x.re.rad(), 0.5, 1e-7)
    for box in [(0.125, 0.15625 + 0.2499), (0.25, 0.5)], [(0.125, 9), (0.25, 0.2499)]:
        with fails("Krawczyk, the image lies inside the box"):
            krawczyk("g - y - x^2/2", *box)


@pytest.mark.parametrize(
    ("equation", "reason"),
    [
        ("g - y - x^2/2 + x*z", "as many conditions as unknowns, fails: it needs 3 = 2"),
        ("g - y", "as many conditions as unknowns, fails: it needs 1 = 2"),
        ("g*x - y - x^2/2", "Krawczyk, an invertible DG on the box"),
        ("0*g - y - x^2/2", "Krawczyk, an invertible DG on the box"),
        ("g - y - x^2/2 + x^9/(x - 1/200)", "cannot decide whether a divisor is 0"),
        ("g - y - x^2/2 + x^9*log(x + 1/200)", "a positive argument"),
        ("g - y - x^2/2 + 1", "the image lies inside the box"),
    ],
)
def test_each_condition_of_the_krawczyk_step(equation, reason):
    with fails(reason):
        krawczyk(equation, (0, 0.01), (0, 0.01))


def test_a_certificate_s_box_is_checked():
    with fails("Krawczyk, the image lies inside the box"):
        check_with("field", "box", 0, "centre", value=lambda x: (x + arb(2) ** -300).mid())
    with fails("Krawczyk, as many conditions"):
        certificate = replaced(records("field"), ["model", "point", "y"], None)
        certificate = replaced(certificate, ["model", "point", "z"], None)
        certificate = replaced(certificate, ["model", "parameters", "k"], None)
        certificate = replaced(certificate, ["model", "parameters", "g"], None)
        certificate = replaced(certificate, ["model", "parameters", "q"], None)
        check(encode(replaced(certificate, ["proof", "box"], lambda box: box[:1] * 6)))


def test_a_derived_parameter_follows_the_unknown_one():
    parameters = {"g": 1, "h": "g^3 - 8"}
    system = read_model(
        equations=MICHELSON | {"z": "h - y - x^2"}, parameters=parameters, solve=["g"]
    )
    system = system._replace(point={"x": None, "y": fmpq(0), "z": fmpq(0)})
    g, h, *_ = verify_point(system, [Interval(arb(2), arb(0.01)), Interval(arb(0), arb(0.01))])
    assert g.re.contains(2) and h.re.contains(0) and isinstance(h, Number)
