"""Data flows one way through the folders, and no name has two meanings."""

import ast
from collections import Counter

import pytest

from support import ROOT

PACKAGES = {
    "checker/stokes_checker": "refusal limits workers arithmetic format problems proofs conditions"
    " report verdict __main__ __init__",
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
