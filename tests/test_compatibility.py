"""What a release shipped keeps its meaning, and its checker reads what we write for it.

The data were printed by the releases themselves, and are never regenerated.
"""

import hashlib
import io
import json
import os
import subprocess
import sys
import tarfile
from fractions import Fraction
from functools import cache
from pathlib import PurePosixPath

import msgpack
import pytest

from stokes_checker import check
from stokes_checker.report.data import as_json, model_data
from stokes_checker.report.formulas import formula
from stokes_producer import produce, read_model
from stokes_producer.methods.family import proof as family
from support import INNER, ROOT, SHIPPED, closed_form, small

COMMITS = {"0.1.0": "0b2ea03", "0.2.0": "4e6987c", "0.3.0": "71b2b4a"}


def by_file(name):
    lines = (ROOT / "tests" / name).read_text(encoding="utf-8").splitlines()
    return {entry.pop("file"): entry for entry in map(json.loads, lines)}


# For each certificate, what the checker of the release that brought it prints, with its SHA-256.
THEOREMS = by_file("version1.jsonl") | by_file("version2.jsonl") | by_file("version3.jsonl")
# For each model file, its text and how its release reads it; for most examples, also a theorem.
MODELS = by_file("released_models.jsonl")
EXAMPLES = [name for name, entry in MODELS.items() if "theorem" in entry]


@cache
def files_of(release):
    """The bytes of each file of a release, by its path."""
    try:
        command = ["git", "archive", COMMITS[release]]
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("needs the project's git history")
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        return {PurePosixPath(x.name): tar.extractfile(x).read() for x in tar if x.isfile()}


def sha256(data):
    return hashlib.sha256(data).hexdigest()


def released_certificate(name):
    """Today's file if it is still the released one, and otherwise that from the history."""
    path = SHIPPED / name
    if path.exists() and sha256(path.read_bytes()) == THEOREMS[name]["sha256"]:
        return path.read_bytes()
    return files_of("0.3.0")[PurePosixPath("certificates", name)]


def released_model(name, folder):
    (folder / name).write_text(MODELS[name]["text"], encoding="utf-8")
    return read_model(folder / name)


def assert_the_same(ours, theirs):
    """An enclosure of Θ may be narrower, by a unit of its last digit, and never wider."""
    assert list(ours) == list(theirs)
    assert all(ours[key] == theirs[key] for key in theirs if key not in ("theta", "abs_theta"))
    if "theta" in theirs:
        intervals = ([*x["theta"].values(), x["abs_theta"]] for x in (ours, theirs))
        for new, old in zip(*intervals, strict=True):
            (a, b), (lo, hi) = map(Fraction, new), map(Fraction, old)
            assert lo <= a and b <= hi and b - a > (hi - lo) * Fraction(99, 100)


def overlap(ours, theirs):
    """Whether two intervals meet, or all those of two maps with the same keys."""
    if isinstance(theirs, dict):
        return list(ours) == list(theirs) and all(overlap(ours[x], theirs[x]) for x in theirs)
    (a, b), (lo, hi) = map(Fraction, ours), map(Fraction, theirs)
    return a <= hi and lo <= b


@pytest.mark.parametrize(
    ("release", "certificates", "models"), [("0.1.0", 10, 7), ("0.2.0", 18, 29), ("0.3.0", 21, 25)]
)
def test_the_data_hold_every_released_file(release, certificates, models):
    files = files_of(release).items()
    shipped = [(x, data) for x, data in files if x.parent.name in ("certificates", "examples")]
    same_bytes = [
        sha256(data) == THEOREMS[x.name]["sha256"] for x, data in shipped if x.suffix == ".cert"
    ]
    same_text = [
        data.decode() == MODELS[x.name]["text"] for x, data in shipped if x.suffix == ".toml"
    ]
    assert same_bytes == [True] * certificates and same_text == [True] * models


@pytest.mark.parametrize("name", THEOREMS)
def test_every_released_certificate_verifies_with_the_same_theorem(name, tmp_path):
    model = released_model(f"{name.partition('.')[0]}.toml", tmp_path)
    assert_the_same(as_json(check(released_certificate(name), model=model)), THEOREMS[name])


@pytest.mark.parametrize("name", MODELS)
def test_every_released_model_file_is_read_as_it_was(name, tmp_path):
    model = released_model(name, tmp_path)
    guesses = {x: formula(tree) for x, tree in getattr(model, "guesses", {}).items()}
    assert json.dumps(model_data(model)) == json.dumps(MODELS[name]["model"])  # The order counts.
    assert guesses == MODELS[name]["guesses"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_released_example_gets_the_same_method_point_and_constant(name, tmp_path):
    verdict = produce(released_model(name, tmp_path), digits=6, note=None)
    ours, theirs = as_json(verdict), MODELS[name]["theorem"]
    assert [key for key in ours if key != "sha256"] == list(theirs)
    for key in {"method", "model", "nonzero", "along"} & set(theirs):
        assert ours[key] == theirs[key]
    for key in {"theta", "abs_theta", "alpha", "nu", "b", "point"} & set(theirs):
        assert overlap(ours[key], theirs[key]), key


@pytest.fixture(scope="module")
def released_checker(tmp_path_factory):
    """Runs the checker of a release, taken from the history, on the bytes of a certificate."""
    if os.name != "posix":
        pytest.skip("runs the released checkers on POSIX only")
    folders = {release: tmp_path_factory.mktemp("released") for release in COMMITS}
    for release, folder in folders.items():
        for path, data in files_of(release).items():
            if path.parts[0] == "checker":
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                (folder / path).write_bytes(data)

    def run(release, data):
        folder = folders[release] / "checker"  # With -m, it comes before the installed checker.
        (folder / "my.cert").write_bytes(data)
        command = [sys.executable, "-m", "stokes_checker", "--json", "my.cert"]
        return json.loads(subprocess.run(command, cwd=folder, capture_output=True).stdout)

    return run


def assert_read_alike(theirs, verdict):
    ours = as_json(verdict)
    assert theirs["verified"] and theirs["nonzero"] == ours["nonzero"]
    assert theirs["model"] == ours["model"]
    for key in {"theta", "alpha", "nu", "point"} & set(ours):
        assert overlap(ours[key], theirs[key]), key


def version(data):
    return msgpack.unpackb(data)["version"]


@pytest.mark.parametrize(
    "keys",
    [
        {"f": "Z^3 + 4XYZ", "method": "paper"},
        {"f": "0.25Z^3 + X*Z^2 + Y^5", "h": "-Z^3/2", "alpha": "1.5", "digits": 20},
        {"f": "Z^3", "vary": "b=-4:4"},
    ],
    ids=["paper", "sharp", "family"],
)
def test_new_certificates_of_normal_forms_are_version_1(keys, released_checker):
    verdict = produce(**keys)
    assert version(verdict.certificate) == 1 and verdict.nonzero
    for release in COMMITS:
        assert_read_alike(released_checker(release, verdict.certificate), verdict)


@pytest.mark.parametrize("kind", ["field", "inner"])
def test_new_analytic_certificates_are_version_2(kind, released_checker):
    data = small(kind)
    verdict = check(data)
    assert version(data) == 2 and verdict.method == "analytic" and verdict.nonzero
    assert_read_alike(released_checker("0.2.0", data), verdict)
    assert (
        "version 2 is newer than this checker: upgrade it"
        in released_checker("0.1.0", data)["reason"]
    )


def test_the_checker_of_0_3_0_reads_new_contour_proofs_and_says_to_upgrade_for_borel(
    released_checker,
):
    data = small("contour-field")
    assert_read_alike(released_checker("0.3.0", data), check(data))
    reason = released_checker("0.3.0", small("borel-map"))["reason"]
    assert "version 4 is newer than this checker: upgrade it" in reason


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_contour_is_version_3_and_a_released_checker_says_to_upgrade(release, released_checker):
    data = produce(INNER, method="contour", digits=3).certificate
    theirs = released_checker(release, data)
    assert version(data) == 3 and not theirs["verified"]
    assert "version 3 is newer than this checker: upgrade it" in theirs["reason"]


@pytest.fixture(scope="module")
def chebyshev_family():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(family, "CHEAP", 0)
        patch.setattr(family, "WORTH_A_VERSION", 0)
        return produce(b=0, f="Z^3 + a^3*Z^5", vary="a=0:4", digits=6)


def test_a_family_in_the_chebyshev_basis_is_version_2(chebyshev_family):
    data = chebyshev_family.certificate
    document, verdict = msgpack.unpackb(data), check(data, at=3)
    assert document["version"] == 2 and verdict.theta.contains(closed_form({3: 1, 5: 27}))
    older = check(msgpack.packb(document | {"version": 1}), at=3)
    assert older.theta.real.rad() > 2 * verdict.theta.real.rad()


def test_the_released_checker_reads_that_family(chebyshev_family, released_checker):
    theirs = released_checker("0.2.0", chebyshev_family.certificate)
    assert_read_alike(theirs, chebyshev_family)
    assert theirs["zeros"] == as_json(chebyshev_family)["zeros"]
