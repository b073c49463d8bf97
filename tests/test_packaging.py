"""The checker stands alone, and the wheel works away from the checkout."""

import ast
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from support import ROOT, SHIPPED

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
    command = [sys.executable, "-S", *map(str, words)]
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )


@pytest.mark.parametrize("flags", [[], ["-O"]])
def test_the_folder_alone_verifies_the_shipped_certificates(flags, tmp_path):
    shutil.copytree(CHECKER, tmp_path / "stokes_checker")
    assert "ModuleNotFoundError" in isolated(tmp_path, "-c", "import stokes_producer").stderr
    good = sorted(SHIPPED.glob("*.cert"))
    result = isolated(tmp_path, *flags, "-m", "stokes_checker", "--json", *good)
    assert result.returncode == 0
    verified = [json.loads(line)["verified"] for line in result.stdout.splitlines()]
    assert verified == [True] * len(good)
    swapped = (
        good[0].read_bytes().replace(b"\xa4plus", b"\xa4temp").replace(b"\xa5minus", b"\xa4plus")
    )
    (tmp_path / "bad.cert").write_bytes(swapped.replace(b"\xa4temp", b"\xa5minus"))
    assert isolated(tmp_path, *flags, "-m", "stokes_checker", "bad.cert").returncode == 1


def test_the_wheel(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    scripts = next(tmp_path.glob("*.dist-info/entry_points.txt")).read_text(encoding="utf-8")
    assert "stokes = " in scripts and "stokes-check = " in scripts
    assert isolated(tmp_path, "-m", "stokes_producer", "produce", "--f", "Z^3").returncode == 0
    assert "Θ ≠ 0 is proved" in isolated(tmp_path, "-m", "stokes_checker", "stokes.cert").stdout
