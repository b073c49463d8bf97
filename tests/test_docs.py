"""Every command in the documents is run, and its output is compared with what they show."""

import ast
import importlib
import os
import re
import shutil
import subprocess
import sys

import pytest

from stokes_checker import check
from support import BIN, ROOT, SHIPPED

PAGES = [ROOT / "README.md", SHIPPED / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = {str(page.relative_to(ROOT)): page.read_text(encoding="utf-8") for page in PAGES}


def blocks(language, text):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.fixture
def clone(tmp_path):
    ignored = shutil.ignore_patterns(".*", "build", "dist", "__pycache__")
    return shutil.copytree(ROOT, tmp_path / "clone", ignore=ignored)


def shell(command, folder):
    """Run a command with this environment's tools. pip installs offline, to a scratch folder."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "PYTEST"))}
    environment |= {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", "PIP_NO_INDEX": "1"}
    environment |= {"PIP_NO_DEPS": "1", "PIP_NO_BUILD_ISOLATION": "0"}  # pip reads 0 as "none".
    environment |= {"PIP_TARGET": str(folder / "installed")}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    return subprocess.run(command, shell=True, cwd=folder, env=environment, **options)


@pytest.mark.parametrize("page", [page for page in TEXT if blocks("console", TEXT[page])])
def test_console_examples(page, clone):
    transcript = "".join(blocks("console", TEXT[page]))
    for example in re.split(r"^\$ ", transcript, flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        result = shell(command, clone)
        assert result.returncode == int(command.partition("# exit")[2] or 0), result.stdout
        pattern = re.escape(shown).replace("\\.\\.\\.\\\n", ".*").replace("\\.\\.\\.", ".*")
        assert re.fullmatch(pattern, result.stdout, re.DOTALL), f"{command}\n{result.stdout}"


def test_python_and_toml_examples(tmp_path):
    (code,), (model,) = (blocks(kind, TEXT["docs/usage.md"]) for kind in ("python", "toml"))
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
    (tmp_path / "model.toml").write_text(model, encoding="utf-8")
    result = shell(f"stokes check {SHIPPED}/example2.cert --model model.toml", tmp_path)
    assert result.returncode == 0, result.stdout


MAKE = {
    "demo": ("", "Θ ≠ 0 is proved."),
    "test": ("--dry-run", "pytest"),  # It is running now.
    "verify": ("", "logarithmic.cert: verified"),
    "certificates": ("", "family-zero.cert: verified"),
    "fuzz": ("FUZZ=1", " passed"),
    "mutate": ("ARGS=cone", "requirement  killed      1"),
    "bench": ("ARGS='--quick 10'", "digits agree"),
}


def test_no_command_escapes():
    everything = "".join(TEXT.values())
    assert set(re.findall(r"`make (\w+)", everything)) == set(MAKE)
    assert set(re.findall(r"^```(\w+)", everything, re.MULTILINE)) == {"console", "python", "toml"}


@pytest.mark.parametrize("target", MAKE)
def test_make(target, clone):
    (words, expected), venv = MAKE[target], BIN.parent
    if target == "certificates":
        for path in clone.glob("certificates/*.cert"):
            path.unlink()
    result = shell(
        f"make {target} {words} VENV={venv} -o {venv}/installed -o {venv}/installed-dev", clone
    )
    assert result.returncode == 0 and expected in result.stdout, result.stdout
    if target == "certificates":
        for path in SHIPPED.glob("*.cert"):
            fresh, old = check(clone / "certificates" / path.name), check(path)
            assert (fresh.method, fresh.model) == (old.method, old.model)
            assert fresh.nonzero == old.nonzero


@pytest.mark.parametrize("page", PAGES, ids=list(TEXT))
def test_links(page):
    for target, anchor in re.findall(
        r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")
    ):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_table_of_lemmas():
    rows = re.findall(r"\| `([\w/]+)\.py` \| (.*) \|", TEXT["docs/proofs.md"])
    assert len(rows) == 18
    for file, names in rows:
        module = importlib.import_module("stokes_checker." + file.replace("/", "."))
        assert all(hasattr(module, name) for name in re.findall(r"`(\w+)`", names))


def test_the_count_of_the_checker_s_lines():
    total = code = 0
    for path in (ROOT / "checker").rglob("*.py"):
        lines = path.read_text(encoding="utf-8").splitlines()
        total += len(lines)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # a docstring
                for number in range(node.lineno - 1, node.end_lineno):
                    lines[number] = ""
        code += sum(bool(line.strip()) and not line.strip().startswith("#") for line in lines)
    assert f"{code:,} lines of code, or {total:,} with" in TEXT["docs/trust.md"]
