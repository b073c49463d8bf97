"""Every shipped certificate, against the paper, the reference values and closed forms."""

import pytest
from flint import acb, arb, fmpq

from borel_support import EQUATIONS, table_theta
from stokes_checker import check
from stokes_checker.conditions import require_model
from stokes_checker.proofs.methods import read
from stokes_checker.report.data import as_data
from stokes_producer import produce, read_model
from support import (
    GALLERY,
    QUICK_TO_CHECK,
    REFERENCE,
    SHIPPED,
    close,
    gallery_theta,
    has_digits,
    inside,
    reference,
    shipped,
)

NAMES = sorted(path.name.removesuffix(".cert") for path in QUICK_TO_CHECK)

# What the paper prints (`eq:Delta-ex1`, `eq:Delta-ex2`, Steps 7 and 8), and values at ρ = 16.
PAPER = {
    "example1": {
        "delta_phi": [("-4.50096e-10", "4.50096e-10"), ("-1.88897e-6", "-1.88812e-6")],
        "delta_varphi": [("-3.85539e-10", "3.85539e-10"), ("-4.01544e-10", "3.4832e-10")],
        "A1": ("0.010155523", "0.010155525"),
        "theta": ("1.0378681", "1.0598665"),
        "L": 0.0223316611,
        "A2": 0.0088120619,
        "at 16": acb("0", "-1.88851954622910e-6"),
    },
    "example2": {
        "delta_phi": [("8.63066e-9", "9.53086e-9"), ("-1.88897e-6", "-1.88812e-6")],
        "delta_varphi": [("-4.20777e-10", "3.50313e-10"), ("-4.01721e-10", "3.48156e-10")],
        "A1": ("0.0114071016", "0.0114071033"),
        "theta": ("1.036525", "1.0612062"),
        "L": 0.0258528101,
        "A2": 0.0107174500,
        "at 16": acb("9.08073328830734e-9", "-1.88851597079142e-6"),
    },
}


@pytest.mark.parametrize("name", NAMES)
def test_each_is_about_its_model_file_and_is_indexed(name):
    model = read_model(SHIPPED / f"{name.removesuffix('.paper')}.toml")
    verdict = shipped(name)
    require_model(verdict.model, model, verdict.conclusion.of_the_system)
    assert verdict.model.name == model.name
    assert f"`{name}.cert`" in (SHIPPED / "README.md").read_text(encoding="utf-8")


def test_none_is_missing():
    assert len(NAMES) == 29 and (SHIPPED / "phi4.cert").exists()


@pytest.mark.parametrize("fresh", [False, True])
@pytest.mark.parametrize("name", PAPER)
def test_the_paper_s_examples(name, fresh):
    path, printed = SHIPPED / f"{name}.toml", PAPER[name]
    verdict = produce(path, method="paper", rho=16) if fresh else shipped(f"{name}.paper")
    assert inside(verdict.rho_star, "15.99999965", "16.00000035")
    for key in "delta_phi", "delta_varphi":
        box, (re, im) = verdict.results[key], printed[key]
        assert inside(box.real, *re) and inside(box.imag, *im)
    assert verdict.delta_phi.contains(printed["at 16"])
    assert inside(verdict.A1, *printed["A1"]) and close(verdict.A, verdict.A1)
    assert close(verdict.L, printed["L"], 2e-8) and close(verdict.A2, printed["A2"], 2e-8)
    assert close(verdict.M0, 22 / 3)
    assert inside(verdict.theta.real, *printed["theta"])
    assert verdict.theta.contains(reference(name)) and verdict.nonzero


def test_example2_as_stated_is_not_the_model_behind_the_paper_s_numbers():
    verdict = shipped("example2-as-stated.paper")
    assert verdict.delta_phi.real < arb(PAPER["example2"]["delta_phi"][0][0])
    assert verdict.theta.contains(reference("example2-as-stated"))


@pytest.mark.parametrize("name", REFERENCE)
def test_reference_values(name):
    verdict, digits = shipped(name), 100 if name.startswith("example") else 30
    assert verdict.theta.contains(reference(name).mid()) and verdict.nonzero
    assert verdict.abs_theta.contains(abs(reference(name).mid()))
    for lo, hi in as_data(verdict)["theta"].values():
        assert arb(hi) - arb(lo) <= verdict.abs_theta / 10**digits
    assert len(verdict.certificate) < 10**6


def test_example1_is_inside_the_paper_s_improved_box():
    theta = shipped("example1").theta
    assert inside(theta.real, "1.047906", "1.049289")
    assert inside(theta.imag, "-0.00070294", "0.00070294")


@pytest.mark.parametrize(
    ("name", "at", "value"),
    [
        ("family-b", -4, "1.0401919683139"),
        ("family-b", 0, "1.0471975511965977"),
        ("family-b", 1, REFERENCE["example1"]["re"]),
        ("family-b", 4, "1.0542138834641"),
        ("family-zero", 10, "0.52473876088510"),
        ("family-zero", 30, "-0.52340725907296"),
    ],
)
def test_members_of_the_families(name, at, value):
    theta = check(SHIPPED / f"{name}.cert", at=at).theta
    assert theta.overlaps(acb(arb(value, 1e-13))) and 2 * theta.real.rad() < 1e-10


def test_family_b_never_vanishes():
    verdict = shipped("family-b")
    assert verdict.nonzero and verdict.nonzero_on == [(-4, 4)]


def test_family_zero_vanishes():
    verdict = shipped("family-zero")
    ((lo, hi),) = verdict.zeros
    assert lo < fmpq(200118551425, 10**10) < hi and hi - lo < fmpq(1, 10**7)
    assert verdict.nonzero_on == [(0, lo), (hi, 40)]
    assert not verdict.nonzero and not verdict.undecided


@pytest.mark.parametrize("name", sorted(set(NAMES) & set(GALLERY) - set(REFERENCE)))
def test_the_shipped_systems_have_30_digits_of_the_gallery_s_value(name):
    verdict = shipped(name)
    assert verdict.theta.overlaps(gallery_theta(name)) and has_digits(verdict, 30)
    assert (
        verdict.nonzero and verdict.model.equations == read_model(GALLERY[name]["model"]).equations
    )


@pytest.mark.parametrize("name", sorted(set(NAMES) & set(EQUATIONS)))
def test_the_shipped_equations_have_30_digits_of_the_table_s_value(name):
    verdict = shipped(name)
    assert verdict.theta.overlaps(table_theta(name)) and has_digits(verdict, 30) and verdict.nonzero
    assert verdict.model[1:] == read_model(EQUATIONS[name]["model"])[1:]


def test_phi4_is_about_its_model_file():
    """`make verify` checks its proof."""
    assert read((SHIPPED / "phi4.cert").read_bytes()).model == read_model(SHIPPED / "phi4.toml")
