"""Break the checker in one place at a time, and see that some test then fails.

A mutant lacks one requirement (a `require`, a `raise`, a limit, or a call of a verifier), or one
operand of a sum, difference, product, quotient, maximum or minimum in the mathematics. Mutants
that change no result are listed, each with its reason, in `equivalent.toml`.

Usage: python tools/mutate.py [--resume] [--jobs N] [PART OF A FILE NAME ...]

--resume skips the mutants that the last run killed, which is right while tests are only added.
It needs a system with fork.
"""

import argparse
import ast
import copy
import hashlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import flint  # noqa: F401  These are loaded once, before the forks.
import mpmath  # noqa: F401
import pytest

ROOT = Path(__file__).resolve().parent.parent
CHECKER = ROOT / "checker" / "stokes_checker"
EQUIVALENT = tomllib.loads((ROOT / "tools" / "equivalent.toml").read_text(encoding="utf-8"))
KILLED = ROOT / "build" / "killed-mutants.txt"
SECONDS = 90  # Tests that take more of the processor's time have failed,
WAITING = 1800  # and so have those that hang. A busy machine must not pass for a kill.

# The tests of each part, with those first that are most likely to fail. The first match counts.
MATHEMATICS = {
    "arithmetic/guard": "guard",
    "arithmetic/series/": "series",
    "problems/scalar/": "scalar_problems borel_lemmas",
    "proofs/borel/": "borel_lemmas",
    "arithmetic/balls": "functions pointwise",
    "arithmetic/functions": "functions pointwise",
    "proofs/contour/pointwise": "pointwise",
    "problems/systems/spectra": "spectra",
    "arithmetic/discs": "arithmetic",
    "problems/normal_form/polynomials": "arithmetic equation",
    "arithmetic/expressions/linear": "spectra numbers",
    "arithmetic/": "numbers functions",
    "proofs/paper/": "paper_lemmas",
    "proofs/sharp/reduced": "equation sharp_lemmas",
    "proofs/sharp/": "sharp_lemmas",
    "proofs/family/": "family_lemmas",
    "problems/normal_form/": "equation",
    "problems/constants": "sharp_lemmas verdict",
    "problems/systems/formal": "formal analytic_lemmas problems",
    "problems/": "hyperbolic problems analytic_lemmas",
    "proofs/contour/estimate": "contour_estimate",
    "proofs/contour/residual": "contour_estimate contour_bounds",
    "proofs/contour/": "contour_bounds",
    "proofs/analytic/": "analytic_lemmas problems",
    "proofs/tubes/tube": "tube sharp_lemmas",
    "proofs/tubes/line": "sharp_lemmas",
    "proofs/conclusion": "sharp_lemmas verdict",
    "format/normal_form/model": "equation reader",
}
RECORDS = {"proofs/analytic/record": "systems", "proofs/contour/record": "contour_record"}
RECORDS |= dict.fromkeys(["proofs/borel/record", "format/scalar/"], "borel_record")
PLUMBING = {
    "conditions": "point verdict",
    "user_numbers": "floats point verdict",
    "verdict": "verdict point notebook reader",
    "": "reader systems contour_record verdict workers arithmetic",
}
TESTS = RECORDS | MATHEMATICS | PLUMBING
COMMAND_LINE = ("__main__.py", "console.py", "interrupts.py", "progress.py")
NO_BOUNDS = ("record.py", "guesses.py")
# How the names start of the functions that are called for what they prove.
GUARDS = ("require", "verify_", "lemma_", "bound", "validate", "krawczyk", "counted")
EXTREMES = ("arb.max", "arb.min", "JacobianBounds.joined")
SMALL = """
import sys, support
for kind in "paper", "sharp", "family", "field", "inner", *support.CONTOUR, *support.BOREL:
    support.Path(sys.argv[1], kind).write_bytes(support.small(kind))
"""


class Mutant(NamedTuple):
    file: str
    kind: str
    description: str
    source: str


def is_extreme_of_a_list(node):
    is_reduce = isinstance(node, ast.Call) and ast.unparse(node.func) == "reduce"
    return is_reduce and ast.unparse(node.args[0]) in EXTREMES


def replacements(node, mathematics):
    """The kind of each mutation of a node, and what stands in the node's place."""
    if isinstance(node, ast.Raise):
        yield "requirement", ast.Pass()
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        if ast.unparse(node.value.func).rpartition(".")[2].startswith(GUARDS):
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
    elif is_extreme_of_a_list(node):
        operands, start = ast.unparse(node.args[1]), ", ".join(map(ast.unparse, node.args[2:]))
        choices = (f"(list({operands}) or [{start}])[{n}]" for n in (0, -1))
        yield from (("term", ast.parse(choice, mode="eval").body) for choice in choices)
    elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") in ("max", "min"):
        (argument,) = node.args
        if isinstance(argument, ast.Starred):
            choices = (f"list({ast.unparse(argument.value)})[{n}]" for n in (0, 1))
            yield from (("term", ast.parse(choice, mode="eval").body) for choice in choices)
        else:
            yield from (("term", node.func.value), ("term", argument))


def mutants(path):
    file = path.relative_to(CHECKER).as_posix()
    tree = ast.parse(path.read_text(encoding="utf-8"))
    mathematics = file.startswith(tuple(MATHEMATICS)) and not file.endswith(NO_BOUNDS)
    for index, node in enumerate(ast.walk(tree)):
        for kind, replacement in replacements(node, mathematics):
            changed = copy.deepcopy(tree)
            target = list(ast.walk(changed))[index]
            target.__class__, target.__dict__ = type(replacement), dict(vars(replacement))
            description = f"{ast.unparse(node)[:90]} → {ast.unparse(replacement)[:60]}"
            yield Mutant(file, kind, description, ast.unparse(ast.fix_missing_locations(changed)))


def passes_the_tests(mutant):
    names = next(names for prefix, names in TESTS.items() if mutant.file.startswith(prefix))
    tests = [str(next(ROOT.glob(f"tests/**/test_{name}.py"))) for name in names.split()]
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(CHECKER, Path(folder, CHECKER.name))
        Path(folder, CHECKER.name, mutant.file).write_text(mutant.source, encoding="utf-8")
        if (pid := os.fork()) == 0:
            signal.setitimer(signal.ITIMER_PROF, SECONDS)
            signal.alarm(WAITING)
            for stream in 1, 2:
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            sys.path.insert(0, folder)
            os.environ |= {"PYTHONPATH": folder, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
            options = ["-x", "--tb=no", "--assert=plain", "-p", "no:cacheprovider"]
            os._exit(int(pytest.main([*options, f"--basetemp={folder}/tmp", *tests])))
        return os.waitpid(pid, 0)[1] == 0


def require_a_sound_baseline(files):
    """A failure counts as a kill only if the same tests pass without a mutation."""
    for prefix in TESTS:
        rest = [file for file in files if not file.startswith(prefix)]
        for file in sorted(set(files) - set(rest))[:1]:
            source = ast.unparse(ast.parse((CHECKER / file).read_text(encoding="utf-8")))
            if not passes_the_tests(Mutant(file, "", "", source)):
                sys.exit(f"The tests of {file} fail without any mutation.")
        files = rest


def digest(mutant):
    return hashlib.sha256(repr(mutant).encode()).hexdigest()


def main(parts, resume, jobs):
    paths = [p for p in sorted(CHECKER.rglob("*.py")) if p.name not in COMMAND_LINE]
    paths = [p for p in paths if any(x in p.relative_to(CHECKER).as_posix() for x in parts or [""])]
    chosen = [mutant for path in paths for mutant in mutants(path)]
    known = set(KILLED.read_text(encoding="utf-8").split()) if resume else set()
    todo = [mutant for mutant in chosen if digest(mutant) not in known]
    counts = Counter((mutant.kind, "killed") for mutant in chosen if digest(mutant) in known)
    KILLED.parent.mkdir(exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as folder,
        KILLED.open("a" if resume else "w", encoding="utf-8") as log,
    ):
        subprocess.run([sys.executable, "-c", SMALL, folder], cwd=ROOT / "tests", check=True)
        os.environ["STOKES_SMALL"] = folder
        require_a_sound_baseline([mutant.file for mutant in todo])
        with ProcessPoolExecutor(jobs) as pool:
            for mutant, passed in zip(todo, pool.map(passes_the_tests, todo), strict=True):
                listed = mutant.description in EQUIVALENT.get(mutant.file, {})
                fate = "killed" if not passed else "equivalent" if listed else "SURVIVED"
                counts[mutant.kind, fate] += 1
                if fate == "killed":
                    print(digest(mutant), file=log, flush=True)
                elif fate == "SURVIVED":
                    print(f"SURVIVED {mutant.file}: {mutant.description}", flush=True)
    for (kind, fate), count in sorted(counts.items()):
        print(f"{kind:12} {fate:11} {count}")
    print(f"{len(chosen)} mutants")
    return any(fate == "SURVIVED" for _, fate in counts)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--resume", action="store_true")
    parser.add_argument("--jobs", type=int)
    sys.exit(main(**vars(parser.parse_intermixed_args())))
