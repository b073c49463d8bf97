"""FLINT's wrong products: the known fault, and a wrong product at every place that multiplies."""

import ast
import operator
import random
import sys

import pytest
from flint import acb, acb_series, arb, ctx, fmpz_poly

from stokes_checker import check
from stokes_checker.arithmetic import guard
from stokes_checker.arithmetic.functions import Function
from stokes_checker.arithmetic.series.rows import row_products
from stokes_checker.report.data import as_json
from stokes_checker.report.terminal.console import check_files, text_report
from support import BOREL, CONTOUR, ROOT, fails, small

METHODS = ["paper", "sharp", "family", "field", "inner", *CONTOUR, *BOREL]


def schoolbook(a, b):
    terms = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            terms[i + j] += x * y
    return fmpz_poly(terms)


def test_the_known_fault_is_repaired():
    a, b = [2**669 - 1] * 32, [1 - 2**669] * 32
    assert guard.product(fmpz_poly(a), fmpz_poly(b)) == schoolbook(a, b)
    with ctx.workprec(800):
        x = 1 - arb(2) ** -669
        product = Function.of([x] * 32) * Function.of([-x] * 32)
        assert abs(product.coefficient(31) + 32) < 1e-190 and product.norm() > 1023
    if fmpz_poly(a) * fmpz_poly(b) == schoolbook(a, b):
        pytest.skip("this FLINT does not have the fault")


def test_every_size_at_which_the_fault_can_strike():
    for length in 7, 8, 16, 31, 32, 64:
        for bits in range(500, 1100, 1 if length == 32 else 7):
            a = fmpz_poly([2**bits - 1] * length)
            peak = [min(k + 1, 2 * length - 1 - k) for k in range(2 * length - 1)]
            assert guard.product(a, -a) == fmpz_poly(peak) * -((2**bits - 1) ** 2)


def test_the_prime_divides_no_error_of_that_fault():
    assert all((2**N + 1) % guard.PRIME for N in range(61)) and pow(2, 61, guard.PRIME) == 1


def test_complex_products_and_scalars():
    a, b, c, d = (fmpz_poly(p) for p in ([1, 2], [3, 0, 5], [7, 11], [13]))
    assert guard.complex_product(a, b, c, d) == (a * c - b * d, a * d + b * c)
    assert guard.complex_product(d, a, c, fmpz_poly([])) == (d * c, a * c)


@pytest.mark.parametrize("parities", range(16))
def test_factors_in_which_every_other_term_is_0(parities):
    rng = random.Random(parities)
    a, b, c, d = (
        fmpz_poly([rng.randint(-99, 99) * ((k + (parities >> j)) % 2) for k in range(200)])
        for j in range(4)
    )
    assert guard.complex_product(a, b, c, d) == (a * c - b * d, a * d + b * c)
    assert guard.complex_product(a, 0 * b, c, d) == (a * c, a * d)
    assert guard.complex_product(0 * a, b, c, d) == (-b * d, b * c)


def call_site():
    """The line that asked for a product, outside the operators themselves."""
    frame = sys._getframe(2)
    while (
        frame.f_code.co_filename.endswith(("guard.py", "algebra.py", "rows.py"))
        or frame.f_code.co_name == "times"
    ):
        frame = frame.f_back
    return frame.f_code.co_filename, frame.f_lineno


@pytest.mark.parametrize("method", METHODS)
def test_a_wrong_product_at_every_call_site_changes_no_verdict(method, monkeypatch):
    expected, sites, calls = as_json(check(small(method))), set(), []

    def wrong_at_first(a, b):
        sites.add(call_site())
        calls.append(None)
        return a * b + len(calls) % 2 * (2**200 + 1)

    monkeypatch.setattr(guard, "mul", wrong_at_first)
    assert as_json(check(small(method))) == expected and len(sites) >= 3


@pytest.mark.parametrize("method", METHODS)
def test_a_product_that_stays_wrong_is_an_internal_error(method, monkeypatch, capsys):
    data, sites = small(method), set()
    monkeypatch.setattr(guard, "mul", lambda a, b: sites.add(call_site()) or a * b)
    check(data)
    for site in sites:
        monkeypatch.setattr(guard, "mul", lambda a, b, at=site: a * b + 3 * (call_site() == at))
        assert check_files(["my.cert"], lambda _: check(data), text_report) == 3
        shown = capsys.readouterr()
        assert not shown.out and "a wrong product" in shown.err


def test_a_product_in_two_variables_is_guarded(monkeypatch):
    rows = {n: Function.of([n, 1, 2]) for n in range(-3, 4)}
    monkeypatch.setattr(guard, "mul", lambda a, b: a * b + 3)
    with pytest.raises(ArithmeticError, match="a wrong product"):
        row_products(rows, rows)


@pytest.mark.parametrize("name", ["inv", "exp", "log"])
def test_a_wrong_series_is_never_believed(name, monkeypatch):
    class Wrong(acb_series):
        pass

    setattr(Wrong, name, lambda self: getattr(acb_series, name)(self) + acb_series([0, 0, 0.125]))
    monkeypatch.setattr("stokes_checker.arithmetic.functions.acb_series", Wrong)
    f = Function.of([2, 0.5], 30)
    result = f.inverse() if name == "inv" else f.apply(name)
    truth = {"inv": lambda x: 1 / x, "exp": acb.exp, "log": acb.log}[name](acb(2.5))
    assert result(1).contains(truth) and result.radius > 0.125
    with fails("fails"):
        check(small("field" if name == "exp" else "inner")) if name != "log" else (f - 2).log()


def test_no_other_code_in_the_checker_can_multiply_polynomials():
    """FLINT's polynomial types appear only where this test knows what is done with them."""
    allowed = {
        "guard.py": {"fmpz_poly", "nmod_poly"},
        "functions.py": {"fmpz_poly", "acb_poly", "acb_series"},  # values at a point, and guesses
        "certificate.py": {"fmpz_poly"},
        "pointwise.py": {"fmpz_poly"},
        "normal_form/equation.py": {"fmpz_poly"},
        "rows.py": {"fmpz_poly"},
        "guesses.py": {"fmpz_poly"},
        "disc.py": {"fmpz_poly"},
    }
    for path in (ROOT / "checker").rglob("*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        imported = {
            x.name
            for n in ast.walk(tree)
            if isinstance(n, ast.ImportFrom) and n.module == "flint"
            for x in n.names
        }
        types = next((x for name, x in allowed.items() if path.match(name)), set())
        assert imported - {"acb", "arb", "ctx", "fmpq", "fmpz"} == types
    assert guard.mul is operator.mul
