"""From bytes to a `Certificate`. Only the method that it names is loaded."""

from types import ModuleType

from ..format.certificate import FORMAT, VERSION, Certificate
from ..format.wire import fields, integer, text, unpack
from ..refusal import InputError, at

VERSIONS = {"paper": [1], "sharp": [1], "family": [1, 2], "analytic": [2]}


def method(name: str) -> ModuleType:
    """A method's module, which has `read_model`, `read_proof`, `bound_work` and `verify`."""
    if name == "paper":
        from . import paper as module
    elif name == "sharp":
        from . import sharp as module  # type: ignore[no-redef]
    elif name == "family":
        from . import family as module  # type: ignore[no-redef]
    else:
        from . import analytic as module  # type: ignore[no-redef]
    return module


def read(data: bytes) -> Certificate:
    """The certificate in `data`, if it is well formed and within the limits. Proves nothing."""
    top = unpack(data)
    if type(top) is not dict or top.get("format") != FORMAT:
        raise InputError("this is not a stokes-cert certificate")
    with at("version"):
        version = integer(1, 2**64)(top.get("version"))
    if version > VERSION:
        raise InputError(f"format version {version} is newer than this checker: upgrade it")
    name = top.get("method")
    if type(name) is not str or version not in VERSIONS.get(name, []):
        raise InputError(f"unknown method {name!r:.40} in format version {version}")
    module = method(name)
    readers = {"format": text, "version": int, "method": text, "model": module.read_model}
    model = fields(top, **readers, proof=lambda value: value)["model"]
    with at("proof"):
        proof = module.read_proof(top["proof"], model, version)
    module.bound_work(model, proof, len(data))
    return Certificate(model, proof)
