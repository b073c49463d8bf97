"""The table of methods, and from bytes to a `Certificate`. Only the named method is loaded."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from ..format.certificate import FORMAT, FORMAT_VERSION, Certificate
from ..format.kinds import AnyModel
from ..format.wire import fields, integer, text, unpack, unread
from ..refusal import InputError, at
from .conclusion import Conclusion


class Method(Protocol):
    """What the package of a method offers. The model and the proof are those that it has read."""

    def read_model(self, value: Any, /) -> AnyModel:
        """A valid model, of a kind that the method is about."""

    def read_proof(self, value: Any, model: Any, version: int, /) -> Any:
        """The record of hints, if it has the shape that the model asks for."""

    def bound_work(self, model: Any, proof: Any, file_bytes: int, /) -> int:
        """Refuse a file that asks for too much work. Return the work."""

    def verify(self, model: Any, proof: Any, jobs: int, /) -> Conclusion:
        """Prove all that the hints allow."""


def load_paper() -> Method:
    from . import paper

    return paper


def load_sharp() -> Method:
    from . import sharp

    return sharp


def load_family() -> Method:
    from . import family

    return family


def load_analytic() -> Method:
    from . import analytic

    return analytic


def load_contour() -> Method:
    from . import contour

    return contour


def load_borel() -> Method:
    from . import borel

    return borel


class Listing(NamedTuple):
    """The versions of the format that have a method, and what loads it."""

    versions: tuple[int, ...]
    load: Callable[[], Method]


METHODS = {
    "paper": Listing((1,), load_paper),
    "sharp": Listing((1,), load_sharp),
    "family": Listing((1, 2), load_family),
    "analytic": Listing((2,), load_analytic),
    "contour": Listing((3,), load_contour),
    "borel": Listing((4,), load_borel),
}


def method(name: object, version: int) -> Method:
    """The method of this name, if this version of the format has one."""
    if type(name) is not str or name not in METHODS or version not in METHODS[name].versions:
        raise InputError(f"unknown method {name!r:.40} in format version {version}")
    return METHODS[name].load()


def read(data: bytes) -> Certificate:
    """The certificate in `data`, if it is well formed and within the limits. Proves nothing."""
    top = unpack(data)
    if type(top) is not dict or top.get("format") != FORMAT:
        raise InputError("this is not a stokes-cert certificate")
    with at("version"):
        version = integer(1, 2**64)(top.get("version"))
    if version > FORMAT_VERSION:
        raise InputError(f"format version {version} is newer than this checker: upgrade it")
    named = method(top.get("method"), version)
    parts = fields(top, format=text, version=int, method=text, model=named.read_model, proof=unread)
    model = parts["model"]
    with at("proof"):
        proof = named.read_proof(top["proof"], model, version)
    named.bound_work(model, proof, len(data))
    return Certificate(model, proof)
