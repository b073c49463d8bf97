"""The text of a theorem: its order, its exact values, and its rounding."""

import random
import re
from fractions import Fraction

import pytest
from flint import fmpq

from stokes_checker import check
from stokes_checker.problems.systems.constants import Signature
from stokes_checker.report.data import as_json
from stokes_checker.report.decimals import plain, shortened
from stokes_checker.report.terminal.text import as_text
from stokes_checker.report.theorem.statement import theorem_of
from stokes_checker.report.theorem.structure import Paragraph, Sentence, Table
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
    found = produce(equations={"i": "y", "y": "z", "z": "-y - i^2 + i*y"}, digits=2)
    text = " ".join(str(check(found.certificate, within=[-999, 999, -999, 999])).split())
    assert "Below, i° is the imaginary unit." in text and "Δi is the difference in i," in text
    unmarked = re.sub(r"Δi|(in|moves) i\b", "", text.partition("Below")[2])
    assert not re.search(r"(?<![a-zA-Z])i(?![a-zA-Z°])", unmarked) and text.count("] i°") == 3
    assert "imaginary" not in str(shipped("michelson")) and "°" not in str(shipped("michelson"))


def with_names(verdict, *names):
    """The verdict for a model that also has these parameters, which it does not use."""
    parameters = verdict.model.parameters | dict.fromkeys(names, fmpq(1))
    return verdict._replace(model=verdict.model._replace(parameters=parameters))


@pytest.mark.parametrize(
    ("names", "marked"),
    [
        (["phi", "varphi", "φ", "ϕ"], "Re φ°"),
        (["rho", "ρ", "varrho"], "the height ρ*°: ρ*° = "),
        (["kappa0", "kappa_0", "κ0"], "κ₀° ∈"),
        (["Delta", "Δ", "Δx"], "Δ°x"),
        (["alpha", "α"], "exp(iα°s)"),
        (["sigma", "varsigma"], "σ° = "),
        (["Re"], "Re° s → +∞"),
        (["arg"], "Below, arg° is the argument."),
        (["exp"], "exp°(iαs)"),
        (["K"], "K° ∈"),
        (["Phi", "rho1", "kappa", "delta", "re", "s_", "varx", "pi"], None),
    ],
)
def test_a_symbol_is_marked_if_a_name_looks_like_it(names, marked):
    for name in names:
        text = " ".join(str(with_names(shipped("michelson"), name)).split())
        assert marked in text if marked else "°" not in text


@pytest.mark.parametrize("kind", ["field", "larger field", "inner", "larger inner"])
def test_no_symbol_of_a_theorem_is_left_out(kind):
    """Give the model a name for each symbol that the theorem's formulas show."""
    verdict = shipped("michelson" if "field" in kind else "painleve1")
    if "larger" in kind:
        constants = verdict.conclusion.of_the_system._replace(signature=Signature(1, 0))
        verdict = verdict._replace(conclusion=verdict.conclusion._replace(of_the_system=constants))
    statement, of_the_proof = theorem_of(verdict)
    tables = [x for x in [*statement, of_the_proof] if isinstance(x, Table)]
    parts = [*statement, *(x.heading for x in tables), *(y.label for x in tables for y in x.rows)]
    sentences = [x.sentence if isinstance(x, Paragraph) else x for x in parts]
    formulas = [
        formula
        for x in sentences
        if isinstance(x, Sentence)
        for formula in re.findall(r"\$(.*?)\$", x.template, re.DOTALL)
    ]
    fixed = set(re.findall(r"[A-Za-zΑ-ω]", re.sub(r"\{\w+\}", "", " ".join(formulas))))
    assert fixed == {"Θ", "π", *verdict.model.vocabulary.reserved} - {"i"}  # No model has these.


def test_a_family_s_parameter_is_kept_apart_too():
    verdict = produce(b=0, f="Z^3 + phi*Z^5", vary="phi=0:1", digits=2)
    assert "Δφ° is the difference" in " ".join(str(verdict).split())


def test_the_definition_of_theta_is_whole():
    field, normal_form = (" ".join(str(shipped(x)).split()) for x in ("rossler", "general"))
    assert "Z is the affine coordinate" in field and "Z' = Z² + … along the kernel" in field
    assert all("along horizontal rays as Re s → +∞" in text for text in (field, normal_form))
