"""Pictures."""

import sys

import matplotlib
import pytest

from stokes_checker import InputError
from stokes_producer import produce
from stokes_producer.encoding import encode
from stokes_producer.output.plot import plot
from support import SHIPPED, fails, records, replaced, run, small


@pytest.mark.parametrize(
    ("name", "kind", "mark"),
    [
        ("example1.paper", "png", b"\x89PNG"),
        ("example1", "pdf", b"%PDF"),
        ("family-b", "svg", b"<?xml"),
    ],
)
def test_formats(name, kind, mark, tmp_path):
    assert run("plot", SHIPPED / f"{name}.cert", "-o", tmp_path / f"my.{kind}").returncode == 0
    assert (tmp_path / f"my.{kind}").read_bytes().startswith(mark)


def drawn_text(certificate, folder):
    (folder / "my.cert").write_bytes(certificate)
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        plot(str(folder / "my.cert"), str(folder / "my.svg"))
    return (folder / "my.svg").read_text(encoding="utf-8")


def test_a_family_shows_its_zero(tmp_path):
    assert "proved zero near 20.0118551" in drawn_text(
        (SHIPPED / "family-zero.cert").read_bytes(), tmp_path
    )


def test_a_name_stays_text(tmp_path):
    named = replaced(records("sharp"), ["model", "name"], "$\\oops{$ <b>\x1b")
    assert "$\\oops{$ &lt;b&gt;\\x1b" in drawn_text(encode(named), tmp_path)


def test_a_proof_in_which_everything_is_zero(tmp_path):
    assert "Crossing boxes" in drawn_text(produce(f=0, digits=400).certificate, tmp_path)


def test_only_a_verified_certificate_is_drawn(tmp_path):
    certificate = records("sharp")
    broken = replaced(certificate, ["proof", "plus"], certificate.proof.minus)
    with fails("tube plus"):
        drawn_text(encode(broken), tmp_path)
    assert not (tmp_path / "my.svg").exists()


def test_bad_requests(tmp_path, monkeypatch):
    with fails(".png, .svg or .pdf", InputError):
        plot(str(SHIPPED / "general.cert"), str(tmp_path / "my.gif"))
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with fails("needs matplotlib", InputError):
        plot(str(SHIPPED / "general.cert"), str(tmp_path / "my.png"))


@pytest.mark.parametrize("method", ["sharp", "field", "inner"])
def test_theta_and_0_are_shown_whatever_the_user_s_settings(method, tmp_path):
    with matplotlib.rc_context({"axes.formatter.use_mathtext": True, "text.usetex": True}):
        text = drawn_text(small(method), tmp_path)
    assert "box for Θ" in text and "0, outside it" in text and "mathdefault" not in text


def test_a_contour_proof_shows_its_rates_its_terms_and_theta(tmp_path):
    inner = {"y": "-i*y + u + v", "u": "-u/3 + w", "v": "300*v + w"}
    text = drawn_text(produce(inner=inner, digits=3).certificate, tmp_path)
    assert "circle of radius α = 1.000" in text and "stable (1)" in text
    assert "unstable, beyond 4α (1)" in text and "power of ξ" in text and "0, outside it" in text
    text = drawn_text(produce(f=0, method="contour", digits=400).certificate, tmp_path)
    assert "tail of ŷ, which is 0" in text and "power of v" in text


def test_a_borel_proof_shows_its_zeros_and_its_estimates(tmp_path):
    text = drawn_text(small("borel-map"), tmp_path)
    assert all(x in text for x in ("segment, α = 6.28319", "other zeros", "distance of Θ̂ from Θ"))
