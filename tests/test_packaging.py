"""The checker stands alone, and the wheel works away from the checkout."""

import ast
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipfile

import pytest

from stokes_checker.report.terminal.console import VERSION
from support import QUICK_TO_CHECK, ROOT, SHIPPED

CHECKER = ROOT / "checker" / "stokes_checker"
MODULES = sorted(CHECKER.rglob("*.py"))


@pytest.mark.parametrize("path", MODULES, ids=lambda path: str(path.relative_to(CHECKER)))
def test_the_checker_s_imports_and_habits(path):
    allowed = {*sys.stdlib_module_names, "flint", "msgpack"} - {"math", "cmath", "importlib"}
    allowed |= {"typer"} if path.name == "__main__.py" else set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            assert {alias.name.split(".")[0] for alias in node.names} <= allowed
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            assert node.module.split(".")[0] in allowed
        assert not isinstance(node, ast.Assert)
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float | complex))
        assert getattr(node, "id", "") not in ("float", "complex", "eval", "exec", "__import__")


def isolated(folder, *words):
    """Run Python with the libraries and the folder, but not the checkout's own packages."""
    environment = os.environ | {"PYTHONPATH": sysconfig.get_path("platlib")}
    command = [sys.executable, "-S", "-X", "utf8", *map(str, words)]
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )


@pytest.mark.parametrize("flags", [[], ["-O"]])
def test_the_folder_alone_verifies_the_shipped_certificates(flags, tmp_path):
    shutil.copytree(CHECKER, tmp_path / "stokes_checker")
    assert "ModuleNotFoundError" in isolated(tmp_path, "-c", "import stokes_producer").stderr
    one_of_each = [
        "example1.paper",
        "general",
        "family-zero",
        "euler",
        "induction-motor",
        "kink",
        "breather",
    ]
    good = QUICK_TO_CHECK if flags else [SHIPPED / f"{name}.cert" for name in one_of_each]
    result = isolated(tmp_path, *flags, "-m", "stokes_checker", "--json", *good)
    assert result.returncode == 0
    verified = [json.loads(line)["verified"] for line in result.stdout.splitlines()]
    assert verified == [True] * len(good)
    tubes = (SHIPPED / "crystal.cert").read_bytes()
    swapped = tubes.replace(b"\xa4plus", b"\xa4temp").replace(b"\xa5minus", b"\xa4plus")
    (tmp_path / "bad.cert").write_bytes(swapped.replace(b"\xa4temp", b"\xa5minus"))
    assert isolated(tmp_path, *flags, "-m", "stokes_checker", "bad.cert").returncode == 1


def proves(folder, name, digits):
    """The packages in the folder, away from the checkout, prove their own example and check it."""
    example = isolated(folder, "-m", "stokes_producer", "examples", name).stdout
    (folder / "my.toml").write_text(example, encoding="utf-8")
    made = isolated(folder, "-m", "stokes_producer", "produce", "my.toml", "--digits", digits)
    assert made.returncode == 0, made.stderr
    return isolated(folder, "-m", "stokes_checker", "my.cert").stdout


def proves_lazutkin_and_the_pendulum(folder):
    lazutkin, pendulum = proves(folder, "lazutkin", 12), proves(folder, "pendulum", 4)
    return "ω = -1118.82770594" in lazutkin and "Θ = 1.1356" in pendulum


def test_the_sdist_and_the_wheel_that_is_built_from_it(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    (sdist,) = tmp_path.glob("*.tar.gz")
    assert "Θ = 3.5231153600" in proves(installed(sdist, tmp_path / "sdist"), "induction-motor", 12)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    (info,) = tmp_path.glob("*.dist-info")
    scripts = (info / "entry_points.txt").read_text(encoding="utf-8")
    assert "stokes = " in scripts and "stokes-check = " in scripts
    assert (info / "licenses" / "LICENSE").exists() and proves_lazutkin_and_the_pendulum(tmp_path)


def installed(source, folder):
    install = [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps"]
    install += ["--no-build-isolation", "--target", folder, source]
    subprocess.run(install, check=True, capture_output=True)
    return folder


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout")
def test_an_install_from_a_git_url(tmp_path):
    assert proves_lazutkin_and_the_pendulum(installed(f"git+{ROOT.as_uri()}", tmp_path))


def test_one_version_everywhere():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["version"] == VERSION
    assert f"\nversion: {VERSION}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
