"""The hints about a system that more than one method, or one of its problems, takes."""

from typing import NamedTuple

from flint import acb, fmpq


class Hyperbolic(NamedTuple):
    """The hints for a system whose linear part has eigenvalues off the imaginary axis.

    `frequency` is α if one unknown rotates, and α² if two do. For a vector field it may be None:
    α² is then the last unknown of the box. Each of `vectors` gives a hyperbolic axis, and
    `partner` gives the axis of the rate +iα, if an inner equation has that rate.
    """

    frequency: fmpq | None
    partner: list[acb] | None
    vectors: list[list[acb]]
