"""Break the checker in one place at a time, and see that some test then fails.

A mutant lacks one requirement (a `require`, a `raise`, a limit, or a call of a verifier), or one
operand of a sum, difference, product, quotient, maximum or minimum in the mathematics. Mutants
that change no result are listed, each with its reason, in `equivalent.toml`.

Usage: python tools/mutate.py [PART OF A FILE NAME ...]
"""

import ast
import copy
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
CHECKER = ROOT / "checker" / "stokes_checker"
EQUIVALENT = tomllib.loads((ROOT / "tools" / "equivalent.toml").read_text())

# The tests that are most likely to fail come first.
FIRST = {
    "paper/": "paper_lemmas",
    "sharp/reduced": "equation",
    "sharp/": "sharp_lemmas",
    "family/": "family_lemmas",
    "tube": "tube",
    "equation": "equation",
    "discs": "arithmetic",
    "polynomials": "arithmetic",
    "model": "equation",
}
TESTS = ["reader", "verdict", "workers", *FIRST.values()]
GUARDS = ("require", "verify_", "lemma_", "limits.bound", "bound", "validate")


class Mutant(NamedTuple):
    file: str
    kind: str
    description: str
    source: str


def replacements(node, mathematics):
    """The kind of each mutation of a node, and what stands in the node's place."""
    if isinstance(node, ast.Raise):
        yield "requirement", ast.Pass()
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        if ast.unparse(node.value.func).startswith(GUARDS):
            yield "requirement", ast.Pass()
    elif not mathematics:
        return
    elif isinstance(node, ast.AugAssign):
        yield "term", ast.Pass()
    elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        yield "term", node.left
        yield (
            "term",
            node.right if isinstance(node.op, ast.Add) else ast.UnaryOp(ast.USub(), node.right),
        )
    elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        yield "factor", node.left
        if isinstance(node.op, ast.Mult):
            yield "factor", node.right
    elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") in ("max", "min"):
        (argument,) = node.args
        if isinstance(argument, ast.Starred):
            choices = (f"list({ast.unparse(argument.value)})[{n}]" for n in (0, 1))
            yield from (("term", ast.parse(choice, mode="eval").body) for choice in choices)
        else:
            yield from (("term", node.func.value), ("term", argument))


def mutants(path):
    file = path.relative_to(CHECKER).as_posix()
    tree = ast.parse(path.read_text())
    mathematics = file.partition("/")[2].startswith(tuple(FIRST))
    for index, node in enumerate(ast.walk(tree)):
        for kind, replacement in replacements(node, mathematics):
            changed = copy.deepcopy(tree)
            target = list(ast.walk(changed))[index]
            target.__class__, target.__dict__ = type(replacement), dict(vars(replacement))
            description = f"{ast.unparse(node)[:90]} → {ast.unparse(replacement)[:60]}"
            yield Mutant(file, kind, description, ast.unparse(ast.fix_missing_locations(changed)))


def passes_the_tests(mutant):
    first = [test for prefix, test in FIRST.items() if f"/{prefix}" in mutant.file]
    tests = [next(ROOT.glob(f"tests/**/test_{name}.py")) for name in dict.fromkeys(first + TESTS)]
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(CHECKER, Path(folder, CHECKER.name))
        Path(folder, CHECKER.name, mutant.file).write_text(mutant.source)
        environment = os.environ | {"PYTHONPATH": folder, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        command = [sys.executable, "-m", "pytest", "-x", "--tb=no", "--assert=plain"]
        command += ["-p", "no:cacheprovider"]
        for files in tests[:1], tests[1:]:
            try:
                done = subprocess.run(
                    command + files, cwd=ROOT, env=environment, capture_output=True, timeout=180
                )
            except subprocess.TimeoutExpired:
                return False
            if done.returncode:
                return False
    return True


def require_a_sound_baseline():
    """A failure counts as a kill only if the tests pass without it, before and after the run."""
    if not passes_the_tests(Mutant("verdict.py", "", "", (CHECKER / "verdict.py").read_text())):
        sys.exit("The tests fail without any mutation.")


def main(parts):
    require_a_sound_baseline()
    paths = [
        p for p in sorted(CHECKER.rglob("*.py")) if p.name not in ("__main__.py", "console.py")
    ]
    chosen = [m for p in paths for m in mutants(p) if any(x in m.file for x in parts or [""])]
    counts = Counter()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for mutant, passed in zip(chosen, pool.map(passes_the_tests, chosen), strict=True):
            listed = mutant.description in EQUIVALENT.get(mutant.file, {})
            fate = "killed" if not passed else "equivalent" if listed else "SURVIVED"
            counts[mutant.kind, fate] += 1
            if fate == "SURVIVED":
                print(f"SURVIVED {mutant.file}: {mutant.description}", flush=True)
    require_a_sound_baseline()
    for (kind, fate), count in sorted(counts.items()):
        print(f"{kind:12} {fate:11} {count}")
    print(f"{len(chosen)} mutants")
    return any(fate == "SURVIVED" for _, fate in counts)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
