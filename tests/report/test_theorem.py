"""The text of a theorem: its order, its exact values, and its rounding."""

import contextlib
import os
import random
import re
from fractions import Fraction

import pytest
from flint import fmpq

from stokes_checker import check
from stokes_checker.problems.systems.constants import Signature
from stokes_checker.report.data import as_json
from stokes_checker.report.decimals import plain, shortened
from stokes_checker.report.terminal.text import as_text, terminal_width
from stokes_checker.report.theorem.letters import SPARE_LETTERS, look, own_symbols
from stokes_checker.report.theorem.statement import theorem_of
from stokes_checker.report.theorem.structure import Display, Sentence
from stokes_producer import produce
from support import SHIPPED, posix, run, shipped


def flat(verdict, **options):
    return " ".join(as_text(verdict, **options).split())


@pytest.mark.parametrize("name", ["example1.paper", "general", "michelson", "lorenz84", "l3"])
def test_the_theorem_ends_with_its_result_and_states_theta_once(name):
    text = flat(shipped(name))
    parts = ["SHA-256", "Theorem (", "Θ is the limit of", "No part of the proof", "Result: Θ = "]
    places = [text.index(part) for part in parts]
    assert places == sorted(places) and str(shipped(name)).endswith("\nΘ ≠ 0 is proved.")
    assert text.count("Θ = ") == 1 and "∈" not in text and "ρ*" not in text


@pytest.mark.parametrize("program", ["stokes", "stokes-check"])
def test_details_adds_the_enclosures_and_the_constants_of_the_proof(program):
    words = ["check"] * (program == "stokes") + [SHIPPED / "euler.cert", "--details"]
    text = run(*words, program=program).stdout
    assert all(f"\n    {x} " in text for x in ("Θ ∈", "|Θ| ∈", "ρ* =", "κ₀ ∈", "K ∈", "A ∈"))
    assert text.endswith("\nΘ ≠ 0 is proved.\n")


@pytest.mark.parametrize("columns", ["", "50", "132", "wide", "-3"])
@pytest.mark.parametrize("name", ["lorenz84", "l3", "general", "family-zero"])
def test_the_text_wraps_to_the_width_and_loses_nothing(name, columns, monkeypatch):
    whole = flat(shipped(name), details=True)
    monkeypatch.setenv("COLUMNS", columns)
    lines = [x for x in as_text(shipped(name), details=True).splitlines() if "SHA" not in x]
    width = int(columns) if columns.isdigit() else 80
    assert width - 12 < max(len(x) for x in lines if not x.startswith(" ")) <= width
    assert all(len(x) <= width or len(x.split()) <= 4 for x in lines)  # A number stays whole.
    assert flat(shipped(name), details=True) == whole


@posix
def test_the_width_is_that_of_the_terminal(monkeypatch):
    import termios

    monkeypatch.delenv("COLUMNS", raising=False)
    master, slave = os.openpty()
    termios.tcsetwinsize(slave, (24, 101))
    with open(slave, "w") as terminal, open(master), contextlib.redirect_stdout(terminal):
        assert terminal_width() == 101


def test_the_meaning_follows_the_sign_of_d():
    lines = {
        name: next(x for x in str(shipped(name)).splitlines() if x.startswith("No part of the"))
        for name in ("michelson", "extended-lorenz84", "euler")
    }
    assert lines["michelson"].endswith("d > 0, a non-zero Θ breaks a heteroclinic connection.")
    assert lines["extended-lorenz84"].endswith("d < 0, there is no connection for Θ to break.")
    assert lines["euler"].endswith("beyond all orders.")
    flat_point = produce(equations={"x": "y", "y": "-x + z^3", "z": "z^2"}, digits=2, note=None)
    assert "known to break a connection only where d > 0" in flat(flat_point)


def test_an_exact_value_is_no_interval():
    text = flat(shipped("rossler"), details=True, digits=10)
    assert all(part in text for part in ("α = 1, d = 1/2, σ = 3,", "y = -1 "))
    assert re.search(r"ρ\* = [\d.]+ ", text)
    assert "ρ_min = 5.984 " in flat(shipped("example1.paper"), details=True)


def test_the_theorem_says_which_values_are_enclosed_and_keeps_its_symbols_apart():
    text = flat(shipped("lorenz84"))
    assert "There is a Hopf-zero point in the box F = 1.6840517241379310345 ± 2e-20 " in text
    assert "with, exactly, x = 9/8." in text and "and b = 4." in text
    assert "we write β for the usual b." in text and "β = 11.959585689763376801 ± " in text


def test_a_decimal_stays_a_decimal_and_a_fraction_a_fraction():
    verdict = produce(alpha="1.25", b="1/10", c=0.1, f="-0.25Z^3 + Z^4/4 + 3/2*Z^5", digits=2)
    assert "α = 1.25, b = 1/10, c = 0.1, d = 1\n    f = -0.25*Z^3" in str(verdict)
    assert "3/2*Z^5" in str(verdict) and as_json(verdict)["model"]["alpha"] == "5/4"


def test_a_family_shows_how_large_theta_is():
    lo, hi = re.search(r"\|Θ\| stays in \[(.*), (.*)\]", as_text(shipped("family-b"))).groups()
    assert 1.038 < float(lo) <= 1.0401919683 and 1.0542138835 <= float(hi) < 1.056


def test_digits_shortens_every_number_the_safe_way():
    text = as_text(check(SHIPPED / "family-zero.cert", at=10), 4, details=True)
    assert (
        "Θ ≠ 0 on [0, 20.01]\n    Θ ≠ 0 on [20.02, 40]\n    Θ has a zero in [20.01, 20.02]" in text
    )
    assert "Θ = 0.5247 ± 4e-5" in text and "∈ [0.5247, 0.5248]" in text
    assert not re.search(
        r"[1-9]\d{4}|[1-9]\.\d{4}", as_text(shipped("lorenz84"), 4, True).partition("Theorem")[2]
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
    text = flat(check(found.certificate, within=[-999, 999, -999, 999]), details=True)
    assert "we write j for the imaginary unit." in text and "(i⁺ − i⁻)" in text
    others = re.sub(r"i[⁺⁻]|(in|moves|one|other) i\b", "", text.partition("unit.")[2])
    assert not re.search(r"(?<![a-zA-Z])i(?![a-zA-Z])", others) and text.count("] j") == 3
    assert "we write" not in flat(shipped("michelson"))


def with_names(verdict, *names):
    """The verdict for a model that also has these parameters, which it does not use."""
    parameters = verdict.model.parameters | dict.fromkeys(names, fmpq(1))
    return verdict._replace(model=verdict.model._replace(parameters=parameters))


@pytest.mark.parametrize(
    ("names", "shown"),
    [
        (["phi", "varphi", "φ", "ϕ"], "Re ψ"),
        (["rho", "ρ", "varrho"], "the height ρ₁: ρ₁ = "),
        (["kappa0", "kappa_0", "κ0"], "κ₁ ∈"),
        (["alpha", "α"], "exp(iΩs)"),
        (["sigma", "varsigma"], "η = "),
        (["Re"], "Re₁ s → +∞"),
        (["arg"], "arg₁ for the argument."),
        (["exp"], "exp₁(iαs)"),
        (["K"], "K₁ ∈"),
        (["Phi", "rho1", "kappa", "delta", "re", "s_", "varx", "pi"], None),
    ],
)
def test_a_symbol_takes_a_free_letter_if_a_name_looks_like_it(names, shown):
    for name in names:
        text = flat(with_names(shipped("michelson"), name), details=True)
        assert shown in text and "we write" in text if shown else "we write" not in text


def test_a_subscript_serves_where_no_letter_is_free():
    text = flat(with_names(shipped("michelson"), "s", "d", "gamma", "p", "d_1"))
    assert "ζ for the usual s and d₂ for the usual d." in text and "ζ^(−d₂−iσ)" in text


def test_no_two_symbols_get_one_letter():
    spares = [look(x) for letters in SPARE_LETTERS.values() for x in letters]
    assert len({*spares, *map(look, SPARE_LETTERS)}) == len(spares) + len(SPARE_LETTERS)
    own = own_symbols(SPARE_LETTERS, [*spares, *SPARE_LETTERS])
    assert len({look(x.letter) for x in own.values()} - {*spares, *SPARE_LETTERS}) == len(own)


@pytest.mark.parametrize("kind", ["field", "larger field", "inner", "larger inner"])
def test_no_symbol_of_a_theorem_is_left_out(kind):
    """Each symbol that the formulas show can take another letter, or no model can have it."""
    verdict = shipped("michelson" if "field" in kind else "painleve1")
    if "larger" in kind:
        constants = verdict.conclusion.of_the_system._replace(signature=Signature(1, 0))
        verdict = verdict._replace(conclusion=verdict.conclusion._replace(of_the_system=constants))
    (*parts, meaning), result, details = theorem_of(verdict)
    blocks = [meaning, *(block for part in [*parts, result, details] for block in part)]
    blocks += [x.left for y in blocks if isinstance(y, Display) for line in y.lines for x in line]
    templates = " ".join(x.template for x in blocks if isinstance(x, Sentence))
    formulas = " ".join(re.findall(r"\$(.*?)\$", templates, re.DOTALL))
    formulas = re.sub(r"d\{x\}/ds|\{\w+\}", "", formulas)
    fixed = set(re.findall(r"[A-Za-zΑ-ω]", formulas))
    assert fixed == {"Θ", "π", *verdict.model.vocabulary.reserved} - {"i"}


def test_a_family_s_parameter_is_kept_apart_too():
    verdict = produce(b=0, f="Z^3 + phi*Z^5", vary="phi=0:1", digits=2)
    assert "we write ψ for the usual φ" in flat(verdict) and "(ψ⁺ − ψ⁻)" in flat(verdict)


def test_the_definition_of_theta_is_whole():
    field, normal_form, larger = (
        flat(shipped(x)) for x in ("rossler", "general", "induction-motor")
    )
    assert "Z be the affine coordinate" in field and "Z' = Z² + … along the kernel" in field
    for text in field, normal_form:
        assert all(x in text for x in ("horizontal rays", "Re s → +∞", "Re s → −∞", "= −π/2"))
    assert all(x in larger for x in ("span of the eigenvectors", "with one C", "any two choices"))


@pytest.mark.parametrize("name", ["michelson", "induction-motor", "general", "l3"])
def test_the_definition_has_short_sentences(name):
    setting = theorem_of(shipped(name)).setting
    text = " ".join(map(str, setting.symbols + setting.definition))
    assert max(map(len, text.split(". "))) < 135
