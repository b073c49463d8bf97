"""The table of methods, and the choice of one. Each is loaded when it is used."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Literal, NamedTuple, Protocol, cast

from stokes_checker import InputError, NotProvedError, StokesError, Verdict
from stokes_checker.format.kinds import AnyModel

from .request import Request

Picture = Literal["tubes in y", "tubes in φ", "orbits", "family", "half-plane", "Borel plane"]


class Producer(Protocol):
    """What the `proof` module of a method's folder offers."""

    def produce(self, model: AnyModel, request: Request, /) -> Verdict:
        """The checker's verdict on a proof that meets the request, or a refusal."""


class Entry(NamedTuple):
    """A method's folder, how its files are named by default, and how `plot` draws them."""

    load: Callable[[], Producer]
    picture: Picture
    suffix: str = ".cert"
    is_an_option: bool = True  # whether --method may name it
    has_tubes: bool = True  # Where such a method gives up, contour may go on.


def folder(name: str) -> Callable[[], Producer]:
    """What loads the method in this folder."""
    return lambda: cast(Producer, import_module(f".{name}.proof", __package__))


ENTRIES = {
    "sharp": Entry(folder("sharp"), "tubes in φ"),
    "analytic": Entry(folder("analytic"), "tubes in y"),
    "contour": Entry(folder("contour"), "half-plane", has_tubes=False),
    "borel": Entry(folder("borel"), "Borel plane", has_tubes=False),
    "paper": Entry(folder("paper"), "orbits", suffix=".paper.cert"),
    "family": Entry(folder("family"), "family", is_an_option=False),
}
OPTIONS = [name for name, entry in ENTRIES.items() if entry.is_an_option]


@contextmanager
def asked_method(model: AnyModel, option: str | None) -> Iterator[str | None]:
    """The option, or else the model's key `method`, on which a refusal is then blamed."""
    key: str | None = getattr(model, "method", None)
    try:
        yield key if option is None else option
    except StokesError as error:
        if option is None and key is not None:
            error.args = (str(error).replace("omit --method", "omit the model's key method"),)
        raise


def choose(model: AnyModel, name: str | None) -> Entry:
    """The method of this name, or else the one that suits the model."""
    if name is not None and name not in OPTIONS:
        raise InputError(f"unknown method {name!r:.40}; the methods are {', '.join(OPTIONS)}")
    if model.kind == "scalar equation" and name not in (None, "borel"):
        raise InputError(f"a scalar equation has the borel method, not {name}; omit --method")
    if model.vary:
        if name not in (None, "sharp"):
            raise InputError(
                "a family uses the sharp method at heights of its own: omit --method and --rho"
            )
        return ENTRIES["family"]
    if name is not None:
        return ENTRIES[name]
    first = default_method(model)
    if not ENTRIES[first].has_tubes:
        return ENTRIES[first]
    return ENTRIES[first]._replace(load=lambda: WithFallback(first))


def default_method(model: AnyModel) -> str:
    """The name of the method that is tried first, for a model that is no family."""
    if model.kind == "normal form":
        return "sharp"
    if model.kind == "scalar equation":
        return "borel"
    from ..points.kinds import has_hyperbolic

    return "contour" if has_hyperbolic(model) else "analytic"


def forecast_method(model: AnyModel) -> str:
    """The method whose time is forecast: the model's own, if there is a forecast for that."""
    with asked_method(model, None) as name:
        choose(model, name)
    default = default_method(model)
    return name if name == "contour" or (name == "analytic" and default == "sharp") else default


class WithFallback(NamedTuple):
    """A method with tubes, and then `contour` if that gives up."""

    first: str

    def produce(self, model: AnyModel, request: Request) -> Verdict:
        """The verdict of the first method that succeeds. A given height is for the first alone."""
        if model.kind != "normal form":
            request.point()  # No other method helps if there is none.
        try:
            return ENTRIES[self.first].load().produce(model, request)
        except NotProvedError:
            if request.rho is not None:
                raise
            request.note(f"the {self.first} method gives up, so contour goes on")
        return ENTRIES["contour"].load().produce(model, request)
