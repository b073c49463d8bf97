"""What a certificate may ask of the checker. No proof depends on these numbers."""

from collections.abc import Iterator
from contextlib import contextmanager

from .refusal import InputError

FILE_BYTES = 80_000_000
ITEMS = 1_000_000  # msgpack values in one file; a list or a map counts as sixteen
DEPTH = 16  # of lists and maps
PRECISION = 16_384  # bits, both of the arithmetic and of a mantissa
PAPER_PRECISION = 256
EXPONENT = 65_536  # of a dyadic number, in absolute value
RATIONAL_BITS = 512  # of a numerator or a denominator
TERMS = 32_768  # of one polynomial
TERM_BITS = 2**8  # However short a term is, it costs as much as so many bits.
XI_TERMS = 12_000  # of a polynomial that the contour method recentres
STEPS = 1_000  # of one tube
PIECES = 256  # of a family
NODES = 128  # of one piece
DEGREE = 24  # of the model in (X, Y, Z), and in the parameter
MONOMIALS = 12_000  # of b, f, g and h together
NAME_LENGTH = 200
TREE_NODES = 20_000  # in all the expressions of a model together
TREE_DEPTH = 100
TREE_BITS = 4096  # of a numerator or a denominator in an expression
UNKNOWNS = 16  # of an inner equation, and variables of a vector field
FORMAL_TERMS = 1_000  # M
LEAST_ROUGH_TERMS, ROUGH_TERMS = 16, 1_024
ATOMS = 64  # of a scalar equation
DERIVATIVES = 12  # of one atom
ROOT = 24  # 1/ϰ
LOW_ORDERS = 512  # M/ϰ
HARMONIC = 512  # in absolute value
STEPS_OF_ANY_FILE, STEPS_PER_BYTE = 2**23, 2**6  # that the meter allows
POWER = 1_000  # a whole exponent, in absolute value


def bound(what: str, value: int, limit: int) -> None:
    """Refuse a size that is past its limit."""
    if value > limit:
        raise InputError(f"{what} is {value}, past the limit of {limit}")


class Meter:
    """A count of the steps whose number the shape of a file does not show.

    A step is about one product of short balls. Outside `allowing`, any number may be taken.
    """

    def __init__(self) -> None:
        self.spent = 0
        self.allowance: int | None = None

    @contextmanager
    def allowing(self, allowance: int) -> Iterator[None]:
        """Let the block take at most so many steps."""
        before = self.spent, self.allowance
        self.spent, self.allowance = 0, allowance
        try:
            yield
        finally:
            self.spent, self.allowance = before

    def spend(self, steps: int) -> None:
        """Count steps that are about to be taken, or refuse them."""
        if self.allowance is not None:
            self.spent += steps
            if self.spent > self.allowance:
                raise InputError(
                    f"the exact and formal arithmetic takes more than {self.allowance} steps,"
                    " the limit for a file this small"
                )


METER = Meter()
