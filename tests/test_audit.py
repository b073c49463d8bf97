"""The figures of docs/audit.md."""

import re

import mpmath as mp
import pytest
from flint import acb, arb

from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.proofs.paper.existence import B, constants
from stokes_checker.proofs.sharp.reduced import Reduced
from stokes_checker.report.theorem.statement import OF_THE_PROOF
from stokes_producer import read_model
from stokes_producer.methods.sharp import formal
from support import ROOT, close, inside, kernel, number, shipped

PAGE = (ROOT / "docs" / "audit.md").read_text(encoding="utf-8")
LABELS = {"theta": "Θ", "abs_theta": "|Θ|"} | OF_THE_PROOF
ROWS = re.findall(
    r"\| `(\S+)\.cert` \| (?:(Re|Im) )?(\S+) \| \[(.*)\] \| \[(.*)\] \| (\w+) \|", PAGE
)
EXAMPLE1 = read_model(f="Z^3")


def test_every_row_is_read():
    assert len(ROWS) == PAGE.count(".cert` |") == 24


@pytest.mark.parametrize(("name", "part", "label", "printed", "proved", "relation"), ROWS)
def test_the_table(name, part, label, printed, proved, relation):
    (key,) = (key for key, shown in LABELS.items() if shown == label)
    value = shipped(name).results[key]
    value = value.imag if part == "Im" else value.real
    lo, hi = map(arb, printed.split(", "))
    assert inside(value, *proved.split(", "))
    assert {
        "inside": lo <= value <= hi,
        "wider": value.contains(lo) and value.contains(hi),
        "disjoint": value < lo or hi < value,
    }[relation]


def test_the_relative_error_of_step_8_is_complex():
    g = shipped("example2").theta / shipped("example2.paper").kappa0 - 1
    assert g.imag > 0 and close(g.imag, 2.1e-4, 0.03)


def test_the_printed_values_of_A2():
    found = constants(Equation(EXAMPLE1), arb(16))
    M11, M12 = found.M11[4], found.M12[4]
    assert inside(M11 / 2 / 16**4 + M12 / 2 / 16**5, "0.0009597786", "0.0009597788")
    assert close(shipped("example1.paper").A2 / 16, 0.00055075, 1e-5)
    assert inside(shipped("example2.paper").A2 / 16, "0.00066984056", "0.00066984069")


def test_section_4():
    chi, _ = formal.solution(Reduced(Equation(EXAMPLE1)), arb(1), 4, -400)
    assert chi == [acb(0, 1), 4, acb(0, -20), -120]  # The paper prints −i, −4, 20i, 120.
    s = mp.mpf(10) ** 4
    phi = sum(number(x) / s ** (k + 3) for k, x in enumerate(chi))
    with mp.workdps(90):
        K11 = kernel(EXAMPLE1, [phi, phi.conjugate()], s)[0][0] * s**2
    assert close(K11.imag - 1, -28 / s**2, 1e-3) and close(K11.real * s - 2, -72 / s**2, 1e-3)
    verdict = shipped("example1")
    assert close((verdict.theta / verdict.kappa0 - 1) * 3 * verdict.rho_star**3, 1, 0.02)


def test_the_two_thresholds():
    assert close((arb(9) ** 9 / 8**8).sqrt() / B(8), 9.7895, 1e-5)
    assert close(shipped("example1.paper").rho_min, 5.984)


def test_the_term_in_h0_squared_is_needed():
    model = read_model(h="2Z^3")
    found = constants(Equation(model), arb(1000))
    true = abs(kernel(model, [0, 0], mp.mpc(0, -1000))[0][0])
    assert number(found.M11[2]) < true <= number(found.M11[2] + found.leftover)
