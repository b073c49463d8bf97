"""Certificates of the contour method that are malformed, or past a limit."""

import itertools
import random
import subprocess
import sys

import pytest
from flint import acb, arb, fmpq
from test_reader import edited

from contour_support import axes, plain_proof, system_of
from stokes_checker import InputError, check, limits
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.format.certificate import Certificate, Interval, Polynomial
from stokes_checker.proofs.contour.record import Effort
from stokes_checker.proofs.methods import read
from stokes_producer.encoding import encode
from support import fails, hint, records, replaced

ZERO, ONE, MINUS = [b"", 0], [b"\1", b"\1"], [b"\xff", b"\1"]
ENTRY = {"re": [b"\1", 0], "im": ZERO}
AXES = ["proof", "hyperbolic"]


@pytest.mark.parametrize(
    ("kind", "path", "value", "reason"),
    [
        ("v", AXES, None, "hyperbolic: a system with this many fast unknowns needs"),
        ("field", AXES, None, "hyperbolic: a system with this many fast unknowns needs"),
        ("v", [*AXES, "partner"], None, "the axes must be as many as the fast unknowns"),
        ("xi", [*AXES, "partner"], [ENTRY] * 2, "the axes must be as many"),
        ("field", [*AXES, "vectors"], lambda x: x * 2, "the axes must be as many"),
        ("field", [*AXES, "partner"], [ENTRY] * 4, "a vector field has no partner"),
        ("xi", [*AXES, "frequency"], None, "an inner equation needs its frequency"),
        ("v", [*AXES, "vectors", 0, 0, "re"], [b"\1", 4096], "bits of an entry of an axis"),
        ("v", [*AXES, "partner", 0, "im"], [b"\1", -4096], "bits of an entry of an axis"),
        ("v", [*AXES, "vectors"], [], "vectors: expected 1 to 16 entries"),
        ("v", [*AXES, "vectors", 0], [ENTRY] * 4, "vectors: expected 3 entries"),
        ("field", [*AXES, "vectors", 0], [ENTRY] * 3, "vectors: expected 4 entries"),
        ("v", [*AXES, "partner"], [ENTRY] * 2, "partner: expected 3 entries"),
        ("v", [*AXES, "frequency"], MINUS, "frequency: expected a positive number"),
        ("v", [*AXES, "frequency"], [b"", b"\1"], "frequency: expected a positive number"),
        ("field", [*AXES, "frequency"], ONE, "box: expected"),
        ("field", ["proof", "box"], lambda box: box[1:], "box: expected"),
        ("field", ["proof", "box", -1, "radius"], ZERO, "radius: expected a positive number"),
        ("v", ["version"], 2, "unknown method 'contour' in format version 2"),
        ("v", ["method"], "analytic", "unknown method 'analytic' in format version 3"),
        ("v", ["proof", "rates"], [], "rates: expected 1 entries"),
        ("v", ["proof", "rates", 0], ONE, "rates: expected dict"),
        ("v", ["proof", "scales"], lambda x: x[1:], "scales: expected 3 entries"),
        ("v", ["proof", "scales", 0], ZERO, "scales: expected a positive number"),
        ("v", ["proof", "tail"], lambda x: x[1:], "tail: expected 4 entries"),
        ("field", ["proof", "eta"], lambda x: x * 2, "eta: expected 3 entries"),
        ("v", ["proof", "rho"], MINUS, "rho: expected a positive number"),
        ("v", ["proof", "R"], MINUS, "R: expected a positive number"),
        ("v", ["proof", "r"], ZERO, "r: expected a positive number"),
        ("v", ["proof", "sigma"], ENTRY, "sigma: expected list"),
        ("v", ["proof", "M"], 2, "M: 2 is outside the limits"),
        ("v", ["proof", "M"], 1001, "M: 1001 is outside the limits"),
        ("v", ["proof", "precision"], 52, "precision: 52 is outside the limits"),
        ("v", ["proof", "residual", "terms"], 1, "residual: terms: 1 is outside the limits"),
        ("v", ["proof", "jacobian", "terms"], 32769, "jacobian: terms: 32769 is outside"),
        ("v", ["proof", "jacobian", "precision"], 16385, "jacobian: precision: 16385 is outside"),
        ("v", ["proof", "outer_terms"], 1, "outer_terms: 1 is outside the limits"),
        ("v", ["proof", "sigma"], KeyError, "missing field 'sigma'"),
        ("v", ["proof", "theta"], ENTRY, "unknown field 'theta'"),
    ],
)
def test_malformed_fields(kind, path, value, reason):
    with fails(reason, InputError):
        read(edited(path, value, f"contour-{kind}"))


def test_three_variables_have_no_hyperbolic_axis():
    system = system_of(equations={"x": "y", "y": "z", "z": "-y - x^2"})
    proof = plain_proof(system)._replace(hyperbolic=axes(1, [1, 0, 0]))
    with fails("the axes must be as many", InputError):
        read(encode(Certificate(system, proof)))


def test_a_normal_form_is_no_model_of_this_method():
    with fails("model: unknown field", InputError):
        read(encode(records("contour-v")._replace(model=records("sharp").model)))


def test_at_most_sixteen_variables():
    names = [f"x{n}" for n in range(17)]
    tables = {"equations": dict(zip(names, names, strict=True)), "point": dict.fromkeys(names)}
    certificate = replaced(
        records("contour-field"), ["model"], lambda x: x._replace(let={}, **tables)
    )
    with fails("the number of variables", InputError):
        read(encode(certificate))


EULER, IN_XI = {"y": "-i*y + w"}, {"R": fmpq(9)}


def file(inner=EULER, let=(), **changes):
    """A certificate with hints that are 0, the least effort, and these changes."""
    system, least = system_of(inner=inner), Effort(53, 2)
    n = system.fast_dimension
    units = [[int(j == l) for l in range(n)] for j in range(1, n)]
    proof = plain_proof(system, axes(1, *units) if units else None, terms=2)
    proof = proof._replace(precision=53, residual=least, jacobian=least)._replace(**changes)
    return Certificate(system._replace(let=dict(let)), proof)


def many(prefix, n):
    """n unknowns, each of which feels the others."""
    others = "+".join(f"v{j}" for j in range(1, n))
    return EULER | {f"{prefix}v{j}": f"{j}*v{j} + w + ({others})/97" for j in range(1, n)}


def long_product(names, length):
    return {"S": ("+", fmpq(1), *names), "T": ("*", *"S" * length)}


def unknown_point(length, **changes):
    """A field in 16 variables, whose long expression Krawczyk's test would differentiate twice."""
    names = [f"x{n}" for n in range(16)]
    system = system_of(equations=dict(zip(names, names, strict=True)))
    unknowns = {"parameters": dict.fromkeys("ab"), "point": dict.fromkeys(names)}
    proof = file(many("", 15)).proof._replace(
        box=[Interval(arb(0), arb(1))] * 19,
        hyperbolic=axes(None, *[[1] * 16] * 13),
        rates=[acb(1)] * 13,
        **changes,
    )
    return Certificate(system._replace(let=long_product(names, length), **unknowns), proof)


def tangents(depth):
    return ("tan", tangents(depth - 1)) if depth else "w"


def zeros(length):
    return [Polynomial(0, [b""] * length, [b""] * length)]


MEMORY, WORK, BITS = "operations × terms × precision", "the work, for a file", limits.PRECISION
SUMS = {"Q": ("/", "w", ("+", fmpq(3), "i", "w")), "T": ("+", *"Q" * 300)}
POWERS = {"T": ("+", *(("^", "y", fmpq(k, 1001)) for k in range(1, 1001)))}
SIXTEEN = ["y", *(f"v{j}" for j in range(1, 16))]
WIDE = [Polynomial(0, [b"\1" * 2000] + [b""] * 3000, [b""] * 3001)]

# Small files that ask for much, each by one part of the count, and the limit that it is past.
GREEDY = {
    "the residual": (lambda: file(residual=Effort(BITS, 2000)), MEMORY),
    "the Jacobian": (lambda: file(jacobian=Effort(BITS, 1000)), MEMORY),
    "the outer region": (lambda: file(residual=Effort(BITS, 2), outer_terms=2000, **IN_XI), MEMORY),
    "long hints": (lambda: file(eta=zeros(3000), residual=Effort(BITS, 2)), MEMORY),
    "wide hints": (lambda: file(tail=WIDE), MEMORY),
    "kept sums": (lambda: file(let=SUMS, residual=Effort(BITS, 1400)), MEMORY),
    "distinct powers": (lambda: file(let=POWERS, residual=Effort(BITS, 8)), MEMORY),
    "terms in ξ": (lambda: file(residual=Effort(53, 12001), **IN_XI), "the number of terms in ξ"),
    "hints in ξ": (lambda: file(eta=zeros(12001), **IN_XI), "the number of terms in ξ"),
    "divisions by w": (lambda: file(M=500, residual=Effort(53, 5000), **IN_XI), WORK),
    "formal terms": (lambda: file(M=400, precision=BITS), WORK),
    "blocks of them": (lambda: file(many("", 8), M=250, precision=2000), WORK),
    "inverses": (lambda: file(many("s*", 16), M=40), WORK),
    "directions": (lambda: file(many("", 16), long_product(SIXTEEN, 8000)), WORK),
    "Krawczyk's test": (lambda: unknown_point(1500), WORK),
    "its memory": (lambda: unknown_point(400, precision=12000), MEMORY),
    "short terms": (lambda: file(let={"u": tangents(22)}, residual=Effort(53, 32768)), MEMORY),
}


@pytest.mark.parametrize("name", GREEDY)
def test_a_small_file_cannot_demand_huge_work(name):
    make, reason = GREEDY[name]
    data = encode(make())
    assert len(data) < 60_000
    with fails(reason, InputError):
        read(data)


def test_a_longer_file_may_ask_for_more_up_to_a_cap():
    dense = [Polynomial(0, [b"\1" * 500] * 2000, [b"\1" * 500] * 2000)]
    assert read(encode(file(tail=dense, residual=Effort(BITS, 20_000)))).proof.tail == dense
    with fails(f"past the limit of {2**34}", InputError):
        read(encode(file(tail=dense, residual=Effort(BITS, 30_000))))


def typed_as_products():
    rng = random.Random(0)
    monomials = ("*".join(rng.choices("xyz", k=rng.randint(3, 6))) for _ in range(2000))
    return [f"{monomial}/{rng.randint(2000, 4000)}" for monomial in monomials]


def typed_with_powers():
    exponents = itertools.product(range(2, 13), repeat=3)
    return [f"0.000{n}*x^{i}*y^{j}*z^{k}" for n, (i, j, k) in enumerate(exponents, 1)]


@pytest.mark.parametrize("terms", [typed_as_products, typed_with_powers])
def test_the_longest_polynomials_may_ask_for_the_effort_of_thirty_digits(terms):
    system = system_of(equations={"x": "y", "y": "z", "z": "-y - x^2/2 + " + "+".join(terms())})
    proof = plain_proof(system)._replace(
        precision=512, M=6, residual=Effort(295, 234), jacobian=Effort(168, 123)
    )
    assert read(encode(Certificate(system, proof))).model.equations == system.equations


def wild():
    """Files within the limits that ask for nearly the most, or whose numbers are extreme."""
    tower, huge, tiny = "y", arb(2) ** limits.EXPONENT, arb(2) ** -limits.EXPONENT
    for _ in range(90):
        tower = ("exp", tower)
    polynomial = Polynomial(limits.EXPONENT, [b"\x7f" * 2000] * 9, [b""] * 9)
    yield file(let=SUMS, residual=Effort(BITS, 175))
    yield file(residual=Effort(53, 6000), tail=[hint(*[1] * 300)], **IN_XI)
    yield file(M=1000, residual=Effort(53, 1000), **IN_XI)
    yield file(M=300, precision=BITS)
    yield file(many("s*", 16), M=5)
    yield file(let={"u": tower})
    yield file({"y": "-i*y + w + exp(10^6)*w*y"})
    yield file({"y": "-i*y + w + i*(2^1000)^4*w*y"}, sigma=arb(2) ** 4000, rho=fmpq(9), R=fmpq(9))
    for kind in "contour-xi", "contour-field":
        model, proof = records(kind)
        for changes in [
            {"tail": [polynomial] * 3},
            {"eta": [polynomial] * 3},
            {"rho": fmpq(1, 2**500)},
            {"R": fmpq(2**500)},
            {"rho": fmpq(2**500), "R": fmpq(2**501)},
            {"sigma": huge},
            {"r": huge},
            {"rates": [acb(huge, tiny)]},
            {"scales": [huge, tiny]},
        ]:
            yield Certificate(model, proof._replace(**changes))


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_every_such_file_gets_a_verdict_under_a_cap_on_memory_and_time(tmp_path):
    within = [encode(certificate) for certificate in wild()]
    assert all(map(read, within))
    paths = []
    for n, data in enumerate([*(encode(make()) for make, _ in GREEDY.values()), *within]):
        paths.append(tmp_path / f"{n}.cert")
        paths[-1].write_bytes(data)
    capped = 'ulimit -v 700000 -t 30; exec "$0" -m stokes_checker --jobs 1 --json "$@"'
    result = subprocess.run(["bash", "-c", capped, sys.executable, *paths], capture_output=True)
    assert result.returncode == 2 and len(result.stdout.splitlines()) == len(paths)
    assert b"internal error" not in result.stderr


def long_fractions(bits, M):
    """A file that adds two complex fractions 5,000 times in each pass through its trees."""
    rng = random.Random(0)
    a, b, c, d = (fmpq(rng.getrandbits(bits), rng.getrandbits(bits) | 1) for _ in range(4))
    model, proof = file(let={"T": ("+", *"ab" * 2500)}, M=M)
    parameters = {"a": ("+", a, ("*", "i", b)), "b": ("+", c, ("*", "i", d))}
    return Certificate(model._replace(parameters=parameters), proof)


def test_long_fractions_are_charged_for(monkeypatch):
    data = encode(long_fractions(4000, 60))
    monkeypatch.setattr(limits, "STEPS_OF_ANY_FILE", 0)  # which only puts off the refusal
    assert len(data) < 15_000 and read(data).proof.M == 60
    with fails("steps, the limit for a file this small", InputError):
        check(data)
    with fails("Lemma"):
        check(encode(long_fractions(100, 3)))


def test_long_fractions_in_the_axes_are_charged_for(monkeypatch):
    monkeypatch.setattr(limits, "STEPS_OF_ANY_FILE", 0)
    monkeypatch.setattr(limits, "STEPS_PER_BYTE", 0)
    model, proof = file(many("", 3))
    with fails("Lemma"):
        check(encode(Certificate(model, proof)))
    tilted = axes(1, [0, 1, arb(2) ** -2000], [0, arb(2) ** -3000, 1])
    with fails("more than 0 steps", InputError):
        check(encode(Certificate(model, proof._replace(hyperbolic=tilted))))


def test_short_fractions_are_free():
    with limits.METER.allowing(0):
        x = Number(fmpq(3**320, 2**511 + 1))
        assert (x * x + 1).is_exact()
        with fails("more than 0 steps", InputError):
            x * x * x
