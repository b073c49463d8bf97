"""From bytes to a `Certificate`: the shape of every record, and the limits on work."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from flint import acb

from ..arithmetic.discs import Disc
from ..refusal import InputError, at
from . import certificate as records
from . import limits
from .model import Model, Monomials, Parameter, validate
from .wire import (
    Reader,
    array,
    dyadic,
    exponent,
    fields,
    integer,
    integers,
    positive,
    rational,
    text,
    unpack,
)

size = positive(dyadic)
height = positive(rational)
precision = integer(53, limits.PRECISION)


def record(kind: Any, **readers: Reader[Any]) -> Reader[Any]:
    """A reader for a map with the fields of `kind`."""
    return lambda value: kind(**fields(value, **readers))


def monomials(value: Any) -> Monomials:
    """A list of terms with distinct powers and non-zero coefficients."""
    term = partial(fields, powers=array(integer(0, limits.DEGREE), 4, 4), coefficient=rational)
    terms = array(term, 0, limits.MONOMIALS)(value)
    result = {tuple(term["powers"]): term["coefficient"] for term in terms}
    if len(result) != len(terms) or 0 in result.values():
        raise InputError("a term is repeated or has the coefficient 0")
    return result


def parameter(value: Any) -> Any:
    """Nil, or the name and range of a parameter."""
    return None if value is None else record(Parameter, name=text, lo=rational, hi=rational)(value)


def model(value: Any) -> Model:
    """A valid model."""
    numbers = dict.fromkeys(("alpha", "c", "d"), rational)
    polynomials = dict.fromkeys("bfgh", monomials)
    return validate(record(Model, name=text, vary=parameter, **numbers, **polynomials)(value))


def polynomial(value: Any) -> records.Polynomial:
    """A polynomial with as many imaginary parts as real ones."""
    result = records.Polynomial(**fields(value, exponent=exponent, re=integers, im=integers))
    if len(result.re) != len(result.im):
        raise InputError("re and im differ in length")
    return result


def disc(value: Any) -> Disc:
    """A disc with a positive radius."""
    parts = fields(value, re=dyadic, im=dyadic, radius=size)
    return Disc(acb(parts["re"], parts["im"]), parts["radius"])


def tube(n: int) -> Reader[records.Tube]:
    """A reader for a tube in ℂⁿ with at least one step."""
    sizes = array(size, n, n)
    centre = array(polynomial, n, n)
    step = record(records.Step, length=size, centre=centre, radius=sizes, remainder=sizes)
    return record(records.Tube, steps=array(step, 1, limits.STEPS), box=array(disc, n, n))


orbit = record(records.Orbit, tube=tube(3), before=dyadic, after=dyadic)
paper = record(
    records.PaperProof,
    precision=integer(53, limits.PAPER_PRECISION),
    x=size,
    **dict.fromkeys(("y_minus", "y_lower", "y_upper"), dyadic),
    **dict.fromkeys(("minus", "plus", "lower", "upper"), orbit),
)
series = record(records.Series, chi=array(polynomial, 2, 2), r=size)
sharp = record(
    records.SharpProof,
    precision=precision,
    rho=height,
    R=height,
    far=series,
    near=series,
    eta=array(polynomial, 2, 2),
    plus=tube(2),
    minus=tube(2),
)
nodes = array(record(records.Node, x=rational, proof=sharp), 1, limits.NODES)
piece = record(records.Piece, lo=rational, hi=rational, Q=height, rho=height, r=size, nodes=nodes)
family = record(records.FamilyProof, precision=precision, pieces=array(piece, 1, limits.PIECES))
METHODS = {"paper": paper, "sharp": sharp, "family": family}


def read(data: bytes) -> records.Certificate:
    """The certificate in `data`, if it is well formed and within the limits. Proves nothing."""
    top = unpack(data)
    if type(top) is not dict or top.get("format") != records.FORMAT:
        raise InputError("this is not a stokes-cert certificate")
    with at("version"):
        version = integer(1, 2**64)(top.get("version"))
    if version != records.VERSION:
        raise InputError(f"format version {version} is newer than this checker: upgrade it")
    method = top.get("method")
    if type(method) is not str or method not in METHODS:
        raise InputError(f"unknown method {method!r:.40}")
    parts = fields(top, format=text, version=int, method=text, model=model, proof=METHODS[method])
    result = records.Certificate(parts["model"], parts["proof"])
    if (method == "family") != (result.model.vary is not None):
        raise InputError("a model has a parameter exactly when the method is family")
    costs = list(bits_of_polynomials(result.proof, 0))
    limits.bound_work(sum(costs), len(costs), model_size(result.model), len(data))
    return result


def bits_of_polynomials(part: Any, bits: int) -> Iterator[int]:
    """Terms × precision for each polynomial in a part of a proof whose precision is `bits`."""
    if isinstance(part, records.Polynomial):
        yield part.length * bits
    elif isinstance(part, tuple | list):
        bits = max(bits, getattr(part, "precision", 0))
        for entry in part:
            yield from bits_of_polynomials(entry, bits)


def model_size(model: Model) -> int:
    """About how many terms the model has in (φ, ϕ, w), with those of its linear part."""
    shapes = {(i + j, k) for i, j, k, _ in [*model.f, *model.g, *model.h]}
    return 8 + sum(n + 1 for n, _ in shapes) + max((n + k for n, k in shapes), default=0)
