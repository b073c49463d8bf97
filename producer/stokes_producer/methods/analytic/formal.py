"""The divergent formal series in t = Rw: of the solution, and of the adjoint row."""

from flint import acb

from stokes_checker.proofs.analytic.cone import Cone

from ..planning.row import formal_row
from ..planning.solution import solution

__all__ = ["adjoint", "solution"]


def adjoint(cone: Cone, length: int, exponent: int) -> list[list[acb]]:
    """The first terms of η, for the cone's matrix."""
    return formal_row(cone.matrix, cone.rho, length, exponent)
