"""Altered certificates are refused, or prove something that is still true."""

import copy
import json
import random
from functools import cache

import msgpack
import pytest
from flint import arb, fmpq

from borel_support import borel_theta
from growth import theta_by_growth
from stokes_checker import NotProvedError, StokesError, check
from stokes_checker.format.scalar.reading import read_scalar
from stokes_checker.format.systems.reading import read_system
from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.proofs.family import member
from stokes_checker.report.data import as_data
from stokes_checker.report.terminal.text import as_text
from stokes_producer import produce, read_model
from stokes_producer.encoding import encode, to_bytes
from support import (
    BOREL,
    CONTOUR,
    FIELD,
    FUZZ,
    INNER,
    SHIPPED,
    closed_form,
    contour_theta,
    driven_theta,
    records,
    reference,
    replaced,
    small,
)

NORMAL_FORMS = ["paper", "sharp", "family"]
METHODS = [*NORMAL_FORMS, "field", "inner", *CONTOUR, *BOREL]
KNOWN = {"paper": "example2", "sharp": "general"}


def paths(value, path=()):
    """The path of every field. Of a polynomial's coefficients, the first two and the last."""
    if isinstance(value, dict | list):
        keys = list(value) if isinstance(value, dict) else range(len(value))
        if value and path[-1:] in (("re",), ("im",)):
            keys = sorted({0, min(1, len(value) - 1), len(value) - 1})
        for key in keys:
            yield (*path, key)
            yield from paths(value[key], (*path, key))


def changes(value):
    """Other values for a field."""
    yield None
    if isinstance(value, bytes):
        n = int.from_bytes(value, signed=True)
        yield from map(to_bytes, (0, n + 1, n - 1, -n, 2 * n, n // 2, n + n // 1000, 2**300))
    elif isinstance(value, int):
        yield from (0, value + 1, value - 1, value + 40, value - 40, 60000, -60000, True)
    elif isinstance(value, str):
        yield from ("", "sharp", "paper", "family", "analytic", "contour", "borel")
        yield from ("x", "y", "w", "+", "*", "sinh", "t", "u", "u(s-1)", "y_s")
    elif isinstance(value, list):
        yield from ([], value[::-1], value[1:] + value[:1], value + value)
    else:
        yield {}


def alterations(document):
    for path in paths(document):
        value = document
        for key in path:
            value = value[key]
        yield from ((path, "change", other) for other in changes(value))
        yield from ((path, kind, None) for kind in ("drop", "duplicate", "swap"))


def altered(document, path, kind, other):
    parent = document = copy.copy(document)
    for key in path[:-1]:
        parent[key] = copy.copy(parent[key])
        parent = parent[key]
    key, keys = path[-1], list(parent) if isinstance(parent, dict) else range(len(parent))
    neighbour = keys[keys.index(key) - 1]
    if kind == "change":
        parent[key] = other
    elif kind == "drop":
        del parent[key]
    elif kind == "swap":
        parent[key], parent[neighbour] = parent[neighbour], parent[key]
    elif isinstance(parent, list):
        parent.insert(key, parent[key])
    else:
        parent[neighbour] = parent[key]
    return msgpack.packb(document)


@cache
def theta_of(**keys):
    return produce(keys, digits=20).theta


@cache
def growth_of(model, enclosed):
    """Θ for the bytes of a system, from the growth of its formal series."""
    point = {name: arb(digits) for name, digits in enclosed}
    return theta_by_growth(read_system(msgpack.unpackb(model)), point)


@cache
def closer_look(model, guesses):
    """Θ for the bytes of a system, from a proof of its own with many more digits."""
    system = read_system(msgpack.unpackb(model))._replace(guesses=dict(guesses))
    return produce(system, method="contour", digits=25).theta


@cache
def closer_borel(model):
    """The same for a scalar equation."""
    return produce(read_scalar(msgpack.unpackb(model)), digits=20, note=None).theta


def assert_true(method, verdict):
    """Compare a verdict with the known Θ of whatever model it is about."""
    model = verdict.model
    if verdict.method == "analytic":
        enclosed = tuple((x, verdict.point[x].str(60, radius=False)) for x in model.unknowns)
        truth = growth_of(encode(model._replace(name="")), enclosed)
        assert verdict.theta.contains(truth) and verdict.abs_theta.contains(abs(truth))
        return
    if verdict.method == "contour":
        same = model[1:] == records(method).model[1:]
        guesses = tuple((x, verdict.point[x].mid().fmpq()) for x in model.unknowns)
        truth = contour_theta(method) if same else closer_look(encode(model), guesses)
        assert verdict.theta.contains(truth) and verdict.abs_theta.contains(abs(truth))
        return
    if verdict.method == "borel":
        same = model[1:] == records(method).model[1:]
        truth = borel_theta(method) if same else closer_borel(encode(model))
        assert verdict.theta.contains(truth) and verdict.abs_theta.contains(abs(truth))
        return
    if method == "family":
        assert not model.b and not model.h and not model.g
        assert all(i == j == 0 for i, j, _, _ in model.f)

        def theta(a):
            gamma = {}
            for (_, _, k, n), x in model.f.items():
                gamma[k] = gamma.get(k, 0) + x * a**n
            return closed_form(gamma, model.alpha, model.c, model.d)

        for n in range(9):
            a = model.vary.lo + (model.vary.hi - model.vary.lo) * fmpq(n, 8)
            assert member(verdict.pieces, a)["theta"].contains(theta(a))
        assert all((theta(lo) * theta(hi).conjugate()).real > 0 for lo, hi in verdict.nonzero_on)
        assert all((theta(lo) * theta(hi).conjugate()).real < 0 for lo, hi in verdict.zeros)
        return
    same = model[1:] == records(method).model[1:]
    truth = reference(KNOWN[method]) if same else theta_of(**as_data(verdict)["model"])
    assert verdict.theta.contains(truth) and verdict.abs_theta.contains(abs(truth))
    factor = Equation(model).stokes_factor(verdict.rho_star)
    assert verdict.kappa0.overlaps(verdict.delta_phi * factor)


def is_refused(method, data):
    try:
        verdict = check(data)
    except StokesError as refusal:
        assert str(refusal)
        return True
    assert "Theorem" in as_text(verdict)
    assert_true(method, verdict)
    return False


@pytest.mark.parametrize("part", range(2))
@pytest.mark.parametrize("method", METHODS)
def test_every_kind_of_field(method, part):
    """Alterations are grouped by field and kind, whatever the step or node, and each group is
    sampled: a part of the groups in a usual run, and all of them many times in a long one."""
    document, rng = msgpack.unpackb(small(method)), random.Random(part)
    groups = {}
    for alteration in alterations(document):
        path, kind, _ = alteration
        shape = tuple(key if isinstance(key, str) else 0 for key in path)
        groups.setdefault((shape, kind), []).append(alteration)
    mine = list(groups.values())[part::2]
    chosen = [
        alteration
        for group in (
            mine if FUZZ > 1 else rng.sample(mine, min(len(mine), 60 if method in BOREL else 150))
        )
        for alteration in rng.sample(group, min(len(group), FUZZ))
    ]
    refused = sum(is_refused(method, altered(document, *alteration)) for alteration in chosen)
    print(f"{method}: {len(chosen)} alterations, {refused} refused")
    assert len(chosen) / 2 < refused < len(chosen)


@pytest.mark.parametrize(
    ("method", "first", "second"),
    [
        ("sharp", "plus", "minus"),
        ("sharp", "far", "near"),
        ("sharp", "rho", "R"),
        ("inner", "plus", "minus"),
        ("field", "far", "near"),
        ("field", "rho", "R"),
        ("contour-v", "tail", "eta"),
        ("contour-field", "tail", "eta"),
        ("contour-xi", "rho", "R"),
        ("contour-xi", "r", "sigma"),
        ("borel-kink", "rho", "R"),
        ("paper", "plus", "minus"),
        ("paper", "lower", "upper"),
        ("paper", "plus", "upper"),
        ("paper", "y_lower", "y_upper"),
    ],
)
def test_swapped_parts(method, first, second):
    document = msgpack.unpackb(small(method))
    proof = document["proof"]
    proof[first], proof[second] = proof[second], proof[first]
    assert is_refused(method, msgpack.packb(document))


@pytest.mark.parametrize("method", NORMAL_FORMS)
@pytest.mark.parametrize("other", ["example1", "example2-as-stated", "logarithmic", "family-zero"])
def test_another_model(method, other):
    certificate = records(method)._replace(model=read_model(SHIPPED / f"{other}.toml"))
    assert is_refused(method, encode(certificate))


@pytest.mark.parametrize(("method", "keys"), [("field", FIELD), ("inner", INNER)])
def test_a_system_that_moves_by_more_and_more(method, keys):
    """The same hints serve a system that is changed by very little, and then must fail."""
    certificate, fates = records(method), []
    for place in 40, 30, 24, 20, 16, 12, 8, 4, 1:
        model = read_model(
            json.loads(json.dumps(keys).replace("1.000000000001", f"(1.000000000001 + 1e-{place})"))
        )
        moved = certificate.model._replace(
            equations=model.equations,
            parameters=certificate.model.parameters
            | {x: t for x, t in model.parameters.items() if t is not None},
        )
        fates.append(is_refused(method, encode(certificate._replace(model=moved))))
    assert fates == sorted(fates) and not fates[0] and fates[-1]


@pytest.mark.parametrize(("method", "a"), [("contour-v", fmpq(2)), ("contour-xi", fmpq(1, 3))])
def test_a_hyperbolic_rate_that_moves_by_more_and_more(method, a):
    fates = []
    for place in 60, 30, 20, 16, 12, 8, 4, 1:
        rate = a + fmpq(1, 10**place)
        right_side = ("+", ("-", ("*", rate, "u")), "w")
        try:
            verdict = check(
                encode(replaced(records(method), ["model", "equations", "u"], right_side))
            )
        except NotProvedError:
            fates.append(True)
        else:
            assert verdict.theta.contains(driven_theta(rate))
            fates.append(False)
    assert fates == sorted(fates) and not fates[0] and fates[-1]


@pytest.mark.parametrize("method", ["paper", "field", "inner", *CONTOUR, *BOREL])
def test_the_oracle_would_notice_a_false_theorem(method):
    verdict = check(small(method))
    enclosure = verdict.conclusion.enclosure | {"theta": -verdict.theta}
    false = verdict.conclusion._replace(enclosure=enclosure)
    with pytest.raises(AssertionError):
        assert_true(method, verdict._replace(conclusion=false))
