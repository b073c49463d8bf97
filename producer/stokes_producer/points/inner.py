"""The hints for an inner equation that has hyperbolic unknowns."""

from flint import acb, fmpq

from stokes_checker import InputError, StokesError, System
from stokes_checker.arithmetic.expressions.linear import trace
from stokes_checker.format.systems.hints import Hyperbolic

from .axes import hinted_partner, hinted_vectors
from .kinds import fast_block
from .neutral import Neutral, neutral_rates


def inner_hints(system: System) -> Hyperbolic:
    """The hints, or a refusal that shows the rates of the fast block."""
    G = fast_block(system)
    neutral = neutral_rates(G)
    frequency = rotation_frequency(neutral)
    rotating = [acb(0, -turn.t) for turn in neutral.turns]
    partner = hinted_partner(G, acb(0, abs(rotating[0]))) if len(rotating) == 2 else None
    return Hyperbolic(frequency, partner, hinted_vectors(G, rotating))


def require_opposite_rates(system: System) -> None:
    """Refuse two neutral fast unknowns whose rates do not add up to 0, and show those rates."""
    if system.fast_dimension == 2 and trace(G := fast_block(system)).is_nonzero():
        try:
            rotation_frequency(neutral_rates(G))
        except StokesError as error:
            raise InputError(f"the fast rates are not ∓iα; {error}") from None


def rotation_frequency(neutral: Neutral) -> fmpq:
    """α if the only rate on the imaginary axis is −iα, and α² if the only ones are ∓iα."""
    turns = neutral.turns
    if neutral.zeros:
        raise neutral.refusal(
            "the fast block has a zero rate",
            'write a slow unknown v as "s*v", and use a conservation law to remove an unknown',
            decided=neutral.proved_zeros > 0,
        )
    if not turns:
        fault = "the fast block has no rotation"
        raise neutral.refusal(fault, "one must be −iα with α > 0", decided=True)
    first, last = turns[0], turns[-1]
    opposite = abs(first.t + last.t) < abs(first.t) * 1e-18 and first.square == last.square
    if len(turns) > 2 or (len(turns) == 2 and not opposite):
        fault = "the fast block has further rates on the imaginary axis"
        raise neutral.refusal(fault, "all but −iα, or ∓iα, need a real part")
    if len(turns) == 1 and first.t < 0:
        fault = "the fast block rotates at +iα, not at −iα with α > 0"
        advice = "substitute s = −s': multiply the fast equations by −1, and write −w for w"
        raise neutral.refusal(fault, advice)
    name, frequency = ("α", first.speed) if len(turns) == 1 else ("α²", first.square)
    if not frequency:
        raise neutral.refusal(
            f"{name} is not a fraction, as it must be beside hyperbolic rates",
            "substitute s = s'/α: divide the fast equations by α, and write α·w for w",
        )
    return frequency
