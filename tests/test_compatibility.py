"""What release 0.1.0 wrote and offered keeps working, and it can read what we write for it."""

import io
import json
import os
import subprocess
import sys
import tarfile
from fractions import Fraction

import msgpack
import pytest

from stokes_checker import check
from stokes_checker.report.data import as_json
from stokes_producer import produce, read_model
from stokes_producer.methods.family import proof as family
from support import ROOT, SHIPPED, closed_form, small

RELEASE = "0b2ea03"
# What that release's checker prints for the certificates that it shipped.
LINES = (ROOT / "tests" / "version1.jsonl").read_text(encoding="utf-8").splitlines()
THEOREMS = {theorem.pop("file"): theorem for theorem in map(json.loads, LINES)}


def assert_the_same(ours, theirs):
    """An enclosure of Θ may be narrower, by a unit of its last digit, and never wider."""
    assert list(ours) == list(theirs)
    assert all(ours[key] == theirs[key] for key in theirs if key not in ("theta", "abs_theta"))
    if "theta" in theirs:
        intervals = ([*x["theta"].values(), x["abs_theta"]] for x in (ours, theirs))
        for new, old in zip(*intervals, strict=True):
            (a, b), (lo, hi) = map(Fraction, new), map(Fraction, old)
            assert lo <= a and b <= hi and b - a > (hi - lo) * Fraction(99, 100)


@pytest.mark.parametrize("name", THEOREMS)
def test_every_released_certificate_verifies_with_the_same_theorem(name):
    model = read_model(SHIPPED / f"{name.partition('.')[0]}.toml")
    assert_the_same(as_json(check(SHIPPED / name, model=model)), THEOREMS[name])
    assert len(THEOREMS) == 10


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """Runs the released checker, taken from the history, on the bytes of a certificate."""
    archive = subprocess.run(["git", "archive", RELEASE, "checker"], cwd=ROOT, capture_output=True)
    if archive.returncode or os.name != "posix":
        pytest.skip("needs the project's git history")
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")

    def run(data):
        (folder / "my.cert").write_bytes(data)
        command = [sys.executable, "-m", "stokes_checker", "--json", folder / "my.cert"]
        return json.loads(
            subprocess.run(command, cwd=folder / "checker", capture_output=True).stdout
        )

    return run


@pytest.mark.parametrize(
    "keys",
    [
        {"f": "Z^3 + 4XYZ", "method": "paper"},
        {"f": "0.25Z^3 + X*Z^2 + Y^5", "h": "-Z^3/2", "alpha": "1.5", "digits": 20},
        {"f": "Z^3", "vary": "b=-4:4"},
    ],
    ids=["paper", "sharp", "family"],
)
def test_new_certificates_of_the_old_methods_are_version_1(keys, released):
    verdict = produce(**keys)
    assert msgpack.unpackb(verdict.certificate)["version"] == 1
    theirs = released(verdict.certificate)
    assert theirs["verified"] and theirs["nonzero"] and theirs["model"] == as_json(verdict)["model"]


def test_the_released_checker_says_to_upgrade(released):
    assert "version 2 is newer than this checker: upgrade it" in released(small("field"))["reason"]


def test_a_family_in_the_chebyshev_basis_is_version_2(monkeypatch):
    monkeypatch.setattr(family, "CHEAP", 0)
    monkeypatch.setattr(family, "WORTH_A_VERSION", 0)
    data = produce(b=0, f="Z^3 + a^3*Z^5", vary="a=0:4", digits=6).certificate
    document, verdict = msgpack.unpackb(data), check(data, at=3)
    assert document["version"] == 2 and verdict.theta.contains(closed_form({3: 1, 5: 27}))
    older = check(msgpack.packb(document | {"version": 1}), at=3)
    assert older.theta.real.rad() > 2 * verdict.theta.real.rad()
