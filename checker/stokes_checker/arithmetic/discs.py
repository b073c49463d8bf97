"""Discs in ℂ. Errors travel as radii, because a rotation would inflate Arb's rectangles."""

from typing import NamedTuple

from flint import acb, arb

from ..refusal import require

I = acb(0, 1)
UNIT_INTERVAL = arb(0, 1)


class Disc(NamedTuple):
    """The points within `radius` of `centre`. Either may be a ball that holds the true value."""

    centre: acb
    radius: arb

    def box(self) -> acb:
        """A rectangle that holds the disc."""
        side = UNIT_INTERVAL * self.radius
        return self.centre + acb(side, side)

    def modulus(self) -> arb:
        """An interval that holds |z| for every z in the disc."""
        return (abs(self.centre) + UNIT_INTERVAL * self.radius).nonnegative_part()

    def minus(self, other: "Disc") -> "Disc":
        """A disc that holds every difference of a point of this disc and a point of the other."""
        return Disc(self.centre - other.centre, self.radius + other.radius)

    def times(self, factor: acb) -> "Disc":
        """A disc that holds the product of `factor` and any point of this disc."""
        return Disc(self.centre * factor, self.radius * abs(factor))

    def reach_from(self, point: acb) -> arb:
        """A bound on the distance from `point` to any point of the disc."""
        return abs(self.centre - point) + self.radius

    def exact(self) -> "Disc":
        """A disc with an exact centre and radius that holds this one, and is fit to print."""
        centre = self.centre.mid()
        radius = self.reach_from(centre).upper()
        require_printable(abs(centre) + radius)
        return Disc(centre, radius)


def require_printable(bound: arb) -> None:
    """Refuse a result whose bound is not finite, or is too large to write in decimals."""
    require("the result is of a printable size", bound, "<", arb(2) ** 65536)
