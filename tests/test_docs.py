"""Every command in the documents is run, and its output is compared with what they show."""

import ast
import importlib
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from stokes_checker import check
from stokes_checker.proofs.methods import read
from stokes_producer import produce, read_model
from support import BIN, ROOT, SHIPPED, posix

CHECKER = ROOT / "checker" / "stokes_checker"
PAGES = [ROOT / "README.md", SHIPPED / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
TEXT = {page.relative_to(ROOT).as_posix(): page.read_text(encoding="utf-8") for page in PAGES}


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


@posix
@pytest.mark.parametrize("page", [page for page in TEXT if blocks("console", TEXT[page])])
def test_console_examples(page, clone):
    for file in blocks("ode", TEXT[page]):  # Its first line has its name.
        (clone / file.split()[1]).write_text(file, encoding="utf-8")
    transcript = "".join(blocks("console", TEXT[page]))
    for example in re.split(r"^\$ ", transcript, flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        result = shell(command, clone)
        assert result.returncode == int(command.partition("# exit")[2] or 0), result.stdout
        pattern = re.escape(shown).replace("\\.\\.\\.\\\n", ".*").replace("\\.\\.\\.", ".*")
        assert re.fullmatch(pattern, result.stdout, re.DOTALL), f"{command}\n{result.stdout}"


def test_python_and_toml_examples(tmp_path):
    (code,) = blocks("python", TEXT["docs/usage.md"])
    subprocess.run([sys.executable, "-X", "utf8", "-c", code], cwd=tmp_path, check=True)
    field, inner, normal_form = map(tomllib.loads, blocks("toml", TEXT["docs/models.md"]))
    assert check(SHIPPED / "lorenz84.cert", model=read_model(field)).verified
    assert check(SHIPPED / "example2.cert", model=read_model(normal_form)).verified
    assert produce(inner, digits=3).nonzero
    (scalar,) = map(tomllib.loads, blocks("toml", TEXT["docs/equations.md"]))
    assert read_model(scalar).start == read_model(SHIPPED / "pendulum.toml").start


def test_what_the_readme_tells_each_user_to_type():
    typed = re.findall(r'^\| .* \| `(--equation )?"(.*?)"`', TEXT["README.md"], re.M)
    models = [read_model(equation=x, note=None) if flag else read_model(x) for flag, x in typed]
    assert [model.kind for model in models] == ["vector field", *["scalar equation"] * 3]


SYSTEMS = ["michelson", "euler", "lazutkin", "induction-motor"]
MAKE = {
    "demo": ("", "Θ = 15.7214247134768502"),
    "test": ("--dry-run", "pytest"),  # It is running now.
    "verify": (
        "CERTS='certificates/kink.cert certificates/logarithmic.cert'",
        "mic.cert: verified",
    ),
    "certificates": (f"SYSTEMS='{' '.join(SYSTEMS)}'", "induction-motor.cert: verified"),
    "fuzz": ("FUZZ=1 PYTEST_ADDOPTS=-ktokens", "1 passed"),  # The rest is running now.
    "mutate": ("ARGS=sharp/cone", "requirement  killed      1"),
    "bench": ("ARGS=quick", "| Example 1, 10 digits | "),
}


def test_no_command_escapes():
    everything = "".join(TEXT.values())
    assert set(re.findall(r"`make (\w+)", everything)) == set(MAKE)
    assert set(re.findall(r"^```(\w+)", everything, re.MULTILINE)) == {
        "console",
        "ode",
        "python",
        "toml",
    }


@posix
@pytest.mark.parametrize("target", MAKE)
def test_make(target, clone):
    (words, expected), venv = MAKE[target], BIN.parent
    if target == "certificates":
        for name in SYSTEMS:
            (clone / "certificates" / f"{name}.cert").unlink()
    result = shell(
        f"make {target} {words} VENV={venv} -o {venv}/installed -o {venv}/installed-dev", clone
    )
    assert result.returncode == 0 and expected in result.stdout, result.stdout
    if target == "certificates":
        for name in SYSTEMS:
            folders = clone / "certificates", SHIPPED
            fresh, old = (read((x / f"{name}.cert").read_bytes()) for x in folders)
            assert fresh.model == old.model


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


def test_the_tables_of_lemmas():
    pages = "".join(text for name, text in TEXT.items() if name.startswith("docs/proofs"))
    rows = re.findall(r"\| `([\w/]+)\.py` \| (.*) \|", pages)
    assert len(rows) == 64
    for file, names in rows:
        module = importlib.import_module("stokes_checker." + file.replace("/", "."))
        assert all(hasattr(module, name) for name in re.findall(r"`(\w+)`", names))


def test_every_file_that_a_page_names_exists():
    roots = ROOT, CHECKER, CHECKER / "format", ROOT / "tests", ROOT / "producer" / "stokes_producer"
    for name in set(re.findall(r"`([\w/]+\.py|\w[\w/]*/)`", "".join(TEXT.values()))) - {
        "record.py"
    }:
        assert any((root / name).exists() for root in roots), name


def lines_of_code(path):
    text = Path(path).read_text(encoding="utf-8")
    lines = text.splitlines()
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # a docstring
            for number in range(node.lineno - 1, node.end_lineno):
                lines[number] = ""
    return sum(bool(line.strip()) and not line.strip().startswith("#") for line in lines)


def test_the_count_of_the_checker_s_lines():
    assert (
        f"{sum(map(lines_of_code, CHECKER.rglob('*.py'))):,} lines of code" in TEXT["docs/trust.md"]
    )


@pytest.mark.parametrize(
    ("method", "kind", "name"),
    [
        ("analytic", "an inner equation", "euler"),
        ("analytic", "a field", "michelson"),
        ("contour", "a field", "induction-motor"),
        ("borel", "a scalar equation", "lazutkin"),
        ("sharp", "a normal form", "general"),
        ("family", "a normal form", "family-zero"),
        ("paper", "a normal form", "example1.paper"),
    ],
)
def test_a_theorem_loads_only_the_folders_that_are_listed_for_it(method, kind, name):
    code = f"import sys, stokes_checker; stokes_checker.check({str(SHIPPED / f'{name}.cert')!r})\n"
    code += "for key, module in sys.modules.items(): 'stokes' in key and print(module.__file__)"
    loaded = subprocess.check_output([sys.executable, "-c", code], encoding="utf-8").splitlines()
    rows = re.findall(
        rf"^\| (?:all|[^|]*(?:`{method}`|{kind})[^|]*) \| (.*) \| ([\d,]+) \|$",
        TEXT["docs/trust.md"],
        re.M,
    )
    listed = {CHECKER / x for folders, _ in rows for x in re.findall(r"`(.*?)`", folders)}
    assert listed == {Path(x).parent for x in loaded if lines_of_code(x)}
    paths = {path for folder in listed for path in folder.glob("*.py")}
    assert sum(int(count.replace(",", "")) for _, count in rows) == sum(map(lines_of_code, paths))
