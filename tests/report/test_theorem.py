"""The text of a theorem: its order, its exact values, and its rounding."""

import random
import re
from fractions import Fraction

import pytest

from stokes_checker import check
from stokes_checker.report.data import as_json
from stokes_checker.report.decimals import plain, shortened
from stokes_checker.report.text import as_text
from stokes_producer import produce
from support import SHIPPED, shipped


@pytest.mark.parametrize("name", ["example1.paper", "general", "michelson", "lorenz84", "l3"])
def test_equations_then_the_definition_then_theta_then_the_rest(name):
    text = as_text(shipped(name))
    parts = [
        "Theorem (",
        " = ",
        "Its Stokes constant Θ is the limit of",
        "\n    Θ = ",
        "Θ ≠ 0 is proved",
    ]
    places = [
        text.index(part) for part in [*parts, "Θ     ∈", "Constants of this proof", "\n    ρ* "]
    ]
    assert places == sorted(places)


def test_an_exact_value_is_no_interval():
    text = as_text(shipped("rossler"))
    assert all(line in text for line in ("α     = 1\n", "d     = 1/2\n", "σ     = 3\n", "y = -1\n"))
    assert re.search(r"ρ\*    = [\d.]+\n", text) and "ρ_min = 5.984\n" in as_text(
        shipped("example1.paper")
    )


def test_the_theorem_says_which_values_are_enclosed_and_keeps_its_symbols_apart():
    text = as_text(shipped("lorenz84"))
    assert "There is a Hopf-zero point in the box\n    F = 1.6840517241379310345 ± 2e-20\n" in text
    assert "with, exactly,\n    x = 9/8\n" in text and "    b = 4\n" in text
    assert "    b°    = 11.959585689763376801 ± " in text and "exactly one" not in text


def test_a_decimal_stays_a_decimal_and_a_fraction_a_fraction():
    verdict = produce(alpha="1.25", b="1/10", c=0.1, f="-0.25Z^3 + Z^4/4 + 3/2*Z^5", digits=2)
    assert "α = 1.25, b = 1/10, c = 0.1, d = 1\n    f = -0.25*Z^3" in str(verdict)
    assert "3/2*Z^5" in str(verdict) and as_json(verdict)["model"]["alpha"] == "5/4"


def test_a_family_shows_how_large_theta_is():
    lo, hi = re.search(r"\|Θ\| stays in \[(.*), (.*)\]", as_text(shipped("family-b"))).groups()
    assert 1.038 < float(lo) <= 1.0401919683 and 1.0542138835 <= float(hi) < 1.056


def test_digits_shortens_every_number_the_safe_way():
    text = as_text(check(SHIPPED / "family-zero.cert", at=10), 4)
    assert (
        "Θ ≠ 0 on [0, 20.01]\n    Θ ≠ 0 on [20.02, 40]\n    Θ has a zero in [20.01, 20.02]" in text
    )
    assert "Θ = 0.5247 ± 4e-5" in text and "∈ [0.5247, 0.5248]" in text
    assert not re.search(
        r"[1-9]\d{4}|[1-9]\.\d{4}", as_text(shipped("lorenz84"), 4).partition("SHA")[0]
    )
    assert shortened(["1.23", "1.29"], 2, inward=True) == []


def test_a_plain_number_is_within_its_error_of_the_whole_box():
    rng = random.Random(0)
    for _ in range(1000):
        place, width = rng.randint(-60, 30), rng.choice([0, 1, 7, 999, 10**9, 10**25])
        lows = [rng.choice([0, rng.randint(-(10**20), 10**20)]) - width // 2 for _ in "xy"]
        box = [[f"{n}e{place}", f"{n + width}e{place}"] for n in lows]
        text = plain(*box, digits=rng.choice([None, 1, 5]))
        value, _, error = text.partition(" ± ")
        match = re.fullmatch(r"(\S+)(?: ([-+] \S+) i)?|(\S+) i", value)
        x, y = Fraction(match[1] or 0), Fraction((match[2] or match[3] or "0").replace(" ", ""))
        corners = [(Fraction(a) - x) ** 2 + (Fraction(b) - y) ** 2 for a in box[0] for b in box[1]]
        assert max(corners) <= Fraction(error or 0) ** 2


def test_a_model_s_own_i_is_told_from_the_imaginary_unit():
    verdict = produce(equations={"x": "i", "i": "z", "z": "-i - x^2"}, digits=2)
    assert "i is the imaginary unit" in str(verdict) and "imaginary" not in str(
        shipped("michelson")
    )
