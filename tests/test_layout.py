"""Data flows one way through the folders, and no name has two meanings."""

import ast
from collections import Counter
from graphlib import TopologicalSorter

import pytest

from support import ROOT

PACKAGES = {
    "checker/stokes_checker": "refusal keywords limits workers arithmetic format problems proofs"
    " user_numbers conditions report verdict __main__ __init__",
    "producer/stokes_producer": "examples files encoding models points series methods output api"
    " cli __main__ __init__",
}


def trees(package):
    for path in sorted((ROOT / package).rglob("*.py")):
        parts = path.relative_to(ROOT / package).with_suffix("").parts
        yield parts, ast.parse(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize("package", PACKAGES)
def test_a_folder_imports_only_from_those_below_it(package):
    order = PACKAGES[package].split()
    for parts, tree in trees(package):
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                used = [node.module.split(".")[0]] if node.module else [x.name for x in node.names]
                assert all(order.index(x) <= order.index(parts[0]) for x in used), (parts, used)


def imported_files(parts, tree, files):
    """The files that one imports, also inside a function or for types alone."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = (*parts[: -node.level], *(node.module.split(".") if node.module else ()))
            for name in (alias.name for alias in node.names):
                candidates = (*module, name), (*module, name, "__init__"), module
                yield next((x for x in candidates if x in files), (*module, "__init__"))


@pytest.mark.parametrize("package", PACKAGES)
def test_no_files_import_each_other_in_a_circle(package):
    files = dict(trees(package))
    graph = {parts: set(imported_files(parts, tree, files)) for parts, tree in files.items()}
    assert set(TopologicalSorter(graph).static_order()) == set(files)  # A circle raises.


def test_no_two_constants_or_classes_share_a_name():
    names = Counter()
    for _, tree in (pair for package in PACKAGES for pair in trees(package)):
        for node in tree.body:
            if isinstance(node, ast.ClassDef):
                names[node.name] += 1
            elif isinstance(node, ast.Assign) and "TypeVar" not in ast.unparse(node.value):
                found = (x for target in node.targets for x in ast.walk(target))
                names.update(x.id for x in found if isinstance(x, ast.Name) and x.id[0].isupper())
    assert [name for name, count in names.items() if count > 1] == []
