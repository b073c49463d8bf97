"""Truncated power series in fixed point, for hints. Nothing about them is proved."""

from typing import Self

from flint import arb

from stokes_checker.arithmetic.functions import Function, Jet


class Rough(Jet):
    """A jet that believes its guesses. Its radius means nothing."""

    kind = "rough"
    size = arb(0)

    @classmethod
    def from_centre(cls, f: Function, terms: int) -> Self:
        """The first terms of a ball's centre."""
        return cls(f.re, f.im, f.exponent, arb(0)).keeping(terms)

    def inverse(self) -> Self:
        return self.guess("inv")

    def exp(self) -> Self:
        return self.guess("exp")

    def log(self) -> Self:
        return self.guess("log")
