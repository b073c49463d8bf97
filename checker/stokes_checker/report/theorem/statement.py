"""The theorem that a verdict proves, as one structure. Its text and its LaTeX render this."""

from collections.abc import Mapping
from itertools import chain
from typing import TYPE_CHECKING, cast

from flint import acb, arb, fmpq

from ...format.wire import Decimal
from ...problems.constants import Real
from ...proofs.conclusion import Enclosure, ProofConstants
from ...proofs.proved import Conditions, Proved
from ..data import interval_of
from ..decimals import interval, plain, shortened
from ..ranges import decimal_ranges
from .kinds import wording
from .letters import own_symbols, renaming, terms_in
from .structure import (
    Block,
    Bounds,
    Box,
    Claim,
    Digits,
    Display,
    Equality,
    Expression,
    Names,
    Own,
    Sentence,
    Term,
    Theorem,
    equality,
)

if TYPE_CHECKING:
    from ...format.normal_form.model import Parameter
    from ...proofs.family.proof import Family

OF_THE_PROOF = {
    "rho_star": "ρ*",
    "delta_phi": "Δφ",
    "delta_varphi": "Δϕ",
    "kappa0": "κ₀",
    "rho_min": "ρ_min",
    "M0": "M₀",
    "L": "L",
    "K": "K",
    "A1": "A₁",
    "A2": "A₂",
    "A": "A",
}
NONZERO = "$Θ ≠ 0$ is proved."
NONZERO_EVERYWHERE = "$Θ ≠ 0$ is proved on the whole range."
REQUIRED_NONZERO = "As required, $Θ ≠ 0$."
UNDECIDED = "$Θ ≠ 0$ undecided: the enclosure holds $0$."
STAYS_IN = "$|Θ|$ stays in ${part}$"
NONZERO_ON = "$Θ ≠ 0$ on ${part}$"
ZERO_IN = "$Θ$ has a zero in ${part}$"
UNDECIDED_ON = "undecided on ${part}$"
AT_A_MEMBER = "and at ${a} = {at}$:"
AT_THE_HEIGHT = "Constants of this proof, which works at the height ${ρ}$:"
NO_PART = "No part of the proof: "


def theorem_of(verdict: Proved, digits: int | None = None) -> Theorem:
    """The theorem, with at most `digits` digits in a number."""
    model, conclusion = verdict.model, verdict.conclusion
    enclosure, own = conclusion.enclosure, own_symbols(OF_THE_PROOF.values(), model.defined)
    setting = wording(model).setting(model, conclusion.of_the_system, digits)
    result: list[Block] = []
    details: list[Block] = []
    if conclusion.family and model.vary:
        result += over_the_range(model.vary, cast("Family", conclusion.family), digits)
    if enclosure:
        theta = enclosure["theta"]
        value = Digits(plain(interval(theta.real), interval(theta.imag), digits), own["i"])
        result.append(Display([[Equality(Sentence("$Θ$"), value)]]))
        details += enclosures(enclosure, own["i"], digits)
    result += setting.consequences
    result += as_required(verdict.conditions, own["i"])
    if conclusion.nonzero:
        result.append(Sentence(NONZERO_EVERYWHERE if conclusion.family else NONZERO))
    elif not conclusion.family:
        result.append(Sentence(UNDECIDED))
    if conclusion.of_the_proof:
        details += proof_constants(conclusion.of_the_proof, own, digits)
    if conclusion.bounds:
        details += upper_bounds(conclusion.bounds, model.defined)
    meaning = setting.meaning._replace(template=NO_PART + setting.meaning.template)
    return Theorem(setting._replace(meaning=meaning), result, details)


def paragraphs_of(theorem: Theorem, details: bool, short: bool = False) -> list[list[Block]]:
    """All that leads up to the result. It says where a symbol lacks its usual letter."""
    setting = theorem.setting
    paragraphs = [setting.in_short] if short else [setting.symbols, setting.definition]
    paragraphs[-1] = [*paragraphs[-1], *setting.constants]
    shown = [*chain(*paragraphs), *theorem.result, setting.meaning]
    shown += theorem.details if details else []
    terms = (term for block in shown for term in terms_in(block))
    paragraphs[0] = [*renaming(terms), *paragraphs[0]]
    return [blocks for blocks in [setting.equations, *paragraphs] if blocks]


def over_the_range(vary: "Parameter", family: "Family", digits: int | None) -> list[Block]:
    """How large Θ is, where it is not zero, and where it has a zero."""
    a, ranges = Expression(vary.name), decimal_ranges(family)

    def claim(template: str, ends: list[str]) -> Claim:
        return Claim(Sentence(template, {"a": a, "part": Bounds(*ends)}))

    whole = {"a": a, "lo": Expression(vary.lo), "hi": Expression(vary.hi)}
    blocks: list[Block] = [Sentence("as ${a}$ runs over $[{lo}, {hi}]$,", whole)]
    blocks.append(claim(STAYS_IN, shortened(interval(family.magnitude, 4), digits)))
    narrowed = [shortened(part, digits, inward=True) for part in ranges.nonzero_on]
    blocks += [claim(NONZERO_ON, part) for part in narrowed if part]
    blocks += [claim(ZERO_IN, shortened(part, digits)) for part in ranges.zeros]
    blocks += [claim(UNDECIDED_ON, shortened(part, digits)) for part in ranges.undecided]
    if family.at is not None:
        blocks.append(Sentence(AT_A_MEMBER, {"a": a, "at": Expression(family.at)}))
    return blocks


def as_required(conditions: Conditions, i: Own) -> list[Sentence]:
    """What the user asked to be shown, which holds."""
    sentences = []
    if conditions.model is not None and conditions.model.unknowns:
        template = "As required, the model is the one given; ${guesses}$ were not compared."
        sentences.append(Sentence(template, {"guesses": Names(conditions.model.unknowns)}))
    elif conditions.model is not None:
        sentences.append(Sentence("As required, the model is the one given."))
    for name, (lo, hi) in conditions.point.items():
        terms = {"x": Expression(name), "lo": Expression(lo), "hi": Expression(hi)}
        sentences.append(Sentence("As required, ${x}$ lies in $[{lo}, {hi}]$ at the point.", terms))
    if conditions.nonzero:
        sentences.append(Sentence(REQUIRED_NONZERO))
    if conditions.within:
        sides = dict(zip("abcd", map(Expression, conditions.within), strict=True))
        template = "As required, $Θ$ lies in $[{a}, {b}] + [{c}, {d}] {i}$."
        sentences.append(Sentence(template, {**sides, "i": i}))
    return sentences


def enclosures(enclosure: Enclosure, i: Own, digits: int | None) -> list[Block]:
    """The box for Θ and the interval for |Θ|."""
    box = Equality(Sentence("$Θ$"), enclosed("theta", enclosure["theta"], i, digits))
    size = Equality(Sentence("$|Θ|$"), enclosed("abs_theta", enclosure["abs_theta"], i, digits))
    return [Sentence("Enclosures:"), Display([[box], [size]])]


def proof_constants(
    constants: ProofConstants, own: Mapping[str, Own], digits: int | None
) -> list[Block]:
    """Those of the constants that this method has."""
    values = constants._asdict()
    lines = [
        [equality(own[label], enclosed(key, values[key], own["i"], digits))]
        for key, label in OF_THE_PROOF.items()
        if key in values
    ]
    return [Sentence(AT_THE_HEIGHT, {"ρ": own["ρ*"]}), Display(lines)]


def upper_bounds(bounds: Mapping[str, arb], names: list[str]) -> list[Block]:
    """The bounds of a proof, to four digits and rounded up."""
    own = own_symbols(bounds, names)
    lines = [[equality(own[x], Digits(interval(y, 4)[1]))] for x, y in bounds.items()]
    return [Sentence("Its upper bounds:"), Display(lines)]


def enclosed(key: str, value: Real | arb | acb, i: Own, digits: int | None) -> Term:
    """A box or an interval for a result. An exact one is shown as it is, if its digits fit."""
    if isinstance(value, Real) and value.exact is not None:
        exact = Expression(as_decimal(value.exact))
        if not digits or len(str(exact).replace(".", "")) <= digits:
            return exact
    if isinstance(value, acb):
        re, im = (Bounds(*shortened(interval(x), digits)) for x in (value.real, value.imag))
        return Box(re, im, i)
    ball = value.ball if isinstance(value, Real) else value
    return Bounds(*shortened(interval_of(key, ball), digits))


def as_decimal(x: fmpq) -> fmpq:
    """The fraction, marked as a decimal if it is one."""
    return Decimal(x) if 10 ** x.q.bit_length() % x.q == 0 else x
