"""Lemmas B and I, the cover and the zeros, one inequality at a time."""

import random

import mpmath as mp
import pytest
from flint import acb, acb_poly, arb, fmpq

from stokes_checker import InputError, check
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.proofs.family.bound import leading_term, lemma_b, over_disc
from stokes_checker.proofs.family.interpolation import Interpolant, lemma_i
from stokes_checker.proofs.family.proof import verify_node
from stokes_checker.proofs.family.zeros import locate_zeros, magnitude
from stokes_checker.proofs.sharp.reduced import Reduced
from stokes_producer import read_model
from stokes_producer.methods.sharp.expansions import fit_r
from support import (
    RICH,
    check_with,
    close,
    closed_form,
    fails,
    number,
    records,
    slope,
    small,
    unit,
)

ONE = fmpq(1)


def test_the_disc_of_parameters():
    b = over_disc(read_model(vary="b=1:5"), ONE, 5 * ONE, 4 * ONE).eq.b
    assert close(b, 3) and close(b.real.rad(), 8, 1e-7) and close(b.imag.rad(), 8, 1e-7)


def test_lemma_b_by_hand():
    # p₁ = −6 + 5w − w²u(3i + w)·(uv)·b/w, with χ = 2 in modulus.
    reduced = Reduced(Equation(read_model(alpha=3, b=7, f="6Z^3 + 5Z^4", c=3)))
    w, r = mp.mpf(1) / 16, mp.mpf(400)
    U = 2 * w
    Q, rest = 7 * U * U * w * w, 5 * w + 7 * w * U**3 * (3 + mp.sqrt(10) * w)
    assert all(map(close, leading_term(reduced, arb(16)), (U, 5 * U + (rest + 6 * Q) / (1 - Q))))
    linear = Reduced(Equation(read_model(alpha=3, b=0, f="6Z^3 + X*Z^2", c=3, d=2)))
    M = 2 * r * w**4 * mp.exp(48 - 1.5 * mp.pi + w)
    assert close(lemma_b(linear, arb(16), arb(400)), M)


def test_lemma_b_takes_the_cone_around_both_solutions():
    reduced = Reduced(Equation(read_model(b=0, f="4Z^3 + X^2*Z")))  # k = 2U/ρ, with U = 4/ρ + r
    A = 2 * (0.25 + 3) / 256
    assert close(lemma_b(reduced, arb(16), arb(3)), 2 * 3 / 16**3 * mp.exp(16 + A))


@pytest.mark.parametrize("a", [acb(0, 1), acb(0, -1)])
def test_lemma_b_takes_the_larger_component(a):
    reduced = Reduced(Equation(read_model(b=0, f="Z^3+Z^4", g="a*Z^3+a*Z^4", vary="a=0:1"), a))
    assert all(map(close, leading_term(reduced, arb(8)), (2 / 8, 4 * 2 / 8 + 2 / 8)))


def test_the_residual_of_the_leading_term_for_complex_parameters():
    rng = random.Random(5)
    model = read_model(RICH, b="a", g="a*Z^3 + a^2*X*Z^2", vary="a=-1:1")
    U, epsilon = map(number, leading_term(over_disc(model, -ONE, ONE, 2 * ONE), arb(20)))
    for _ in range(20):
        a, s = 2 * unit(rng), 20 * unit(rng)
        chi = [(0.5 + 1j * a) / -1.25j, (0.5 - 1j * a) / 1.25j]
        rates = slope(model, s, a)(*(x / s**3 for x in chi))
        for x, rate in zip(chi, rates, strict=True):
            assert abs(x / s) <= U and abs(rate * s**3 + 3 * x / s) <= epsilon


def test_lemma_b_bounds_the_closed_form():
    model = read_model(b=0, f="Z^3 + a^2*Z^5", vary="a=0:2", c=1)
    reduced = over_disc(model, 0 * ONE, 2 * ONE, 5 * ONE)
    M = lemma_b(reduced, arb(4), fit_r(reduced, *leading_term(reduced, arb(4)), arb(4)))
    assert all(abs(closed_form({3: 1, 5: a * a}, c=1)) < M for a in (acb(6), acb(1, 5), acb(-4)))


def test_lemma_i_by_hand():
    nodes, values = [-ONE / 2, ONE], [Disc(acb(1), arb(0.25)), Disc(acb(4), arb(0.5))]
    p, error = lemma_i(nodes, values, 3 * ONE, arb(5))
    assert close(p[0], 2) and close(p[1], 2)
    assert close(error, 5 * 3 / 8 * 2 + 0.25 * 4 / 3 + 0.5 * 1)


@pytest.mark.parametrize("n", [1, 4, 12])
def test_lemma_i_encloses_the_exponential(n):
    nodes = [fmpq(2 * i + 1 - n, n) for i in range(n)]
    values = [Disc(acb(x).exp() + (-1) ** i * arb(1e-9), arb(1e-9)) for i, x in enumerate(nodes)]
    piece = Interpolant(-ONE, ONE, *lemma_i(nodes, values, 8 * ONE, arb(8).exp()))
    for x in (fmpq(k, 10) for k in range(-10, 11)):
        assert abs(piece.over(x, x).centre - acb(x).exp()) < piece.over(x, x).radius


def test_an_interpolant_over_an_interval():
    piece = Interpolant(2 * ONE, 10 * ONE, [acb(1), acb(0), acb(4)], arb(0.5))
    assert piece.over(7 * ONE, 9 * ONE) == (2, 1 + 0.25 + 0.5)  # x = 1/2 + t/4


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["lo"], ONE, "each piece starts where the last one ends"),
        (["hi"], 39 * ONE, "the last piece ends the range"),
        (["hi"], -ONE, "each piece runs from left to right"),
        (["Q"], ONE, "piece 1: Lemma I, 1 < Q"),
        (["Q"], lambda Q: 4 * Q, "piece 1: Lemma B: Lemma S"),
        (["r"], lambda r: r / 4, "piece 1: Lemma B: Lemma S"),
        (["rho"], fmpq(2**300), "piece 1: the result is of a printable size"),
        (["nodes"], lambda nodes: [*nodes, nodes[0]], "the nodes are distinct"),
        (["nodes", -1, "x"], lambda x: x + fmpq(1, 100), "piece 1: node x ="),
    ],
)
def test_every_hint_is_checked(path, value, reason):
    with fails(reason):
        check_with("family", "pieces", 0, *path, value=value)


def test_nodes_outside_the_piece():
    with fails("the nodes lie in [−1, 1]"):
        lemma_i([-2 * ONE], [Disc(acb(1), arb(0))], 3 * ONE, arb(1))


def test_a_gap_between_pieces():
    piece = records("family").proof.pieces[0]
    with fails("each piece starts where the last one ends"):
        check_with("family", "pieces", value=[piece._replace(hi=ONE), piece._replace(lo=2 * ONE)])


def test_lemma_c_is_applied_on_the_disc():
    with fails("Lemma C"):
        lemma_b(Reduced(Equation(read_model(b=0, f="20X*Z^2"))), arb(4), arb(1))


def test_the_enclosure_of_a_family_holds_the_closed_form():
    for a in 0, 7, 20, 40:
        assert check(small("family"), at=a).theta.contains(closed_form({3: 1, 5: a}))
    ((lo, hi),) = check(small("family")).zeros
    assert lo < 20 < hi


def ranges(p, error=1e-6, **keys):
    found = locate_zeros(
        read_model(f="Z^3", **keys), [Interpolant(-ONE, ONE, p.coeffs(), arb(error))]
    )
    cells = sorted(cell for kind in found for cell in kind)
    assert [-1, *(hi for _, hi in cells)] == [*(lo for lo, _ in cells), 1]
    return found


def test_each_change_of_sign_is_a_zero():
    found = ranges(acb_poly.from_roots([-0.5, 0.3]))
    assert len(found.nonzero_on) == 3 and not found.undecided
    for (lo, hi), root in zip(found.zeros, (fmpq(-1, 2), fmpq(3, 10)), strict=True):
        assert (
            lo < root - fmpq(1, 10**6) and root + fmpq(1, 10**6) < hi and hi - lo < fmpq(1, 10**5)
        )


@pytest.mark.parametrize("roots", [[0.25, 0.25], [1], [-1], [0, 1e-9]])
def test_no_zero_without_a_change_of_sign(roots):
    found = ranges(acb_poly.from_roots(roots))
    assert not found.zeros and len(found.undecided) == 1


def test_no_zero_unless_reversible():
    found = ranges(acb_poly([0, 1]), c=1)
    assert not found.zeros and len(found.undecided) == 1 and len(found.nonzero_on) == 2


@pytest.mark.parametrize(("d", "phase"), [(2, acb(0, 1)), ("1/2", acb(1, -1))])
def test_the_real_function_depends_on_d(d, phase):
    assert len(ranges(acb_poly([0, phase]), d=d).zeros) == 1


def test_an_enclosure_of_zero_is_undecided_throughout():
    assert ranges(acb_poly([])).undecided == [(-1, 1)]


def test_bisection_ends_however_small_the_error():
    assert len(ranges(acb_poly.from_roots([0.3] * 9), error=arb(2) ** -60000).zeros) == 1


def test_lemma_i_in_the_chebyshev_basis_by_hand():
    # (x + 1/2)(x − 1) = T₂/2 − T₁/2, and the Lagrange polynomials are linear.
    nodes, values = [-ONE / 2, ONE], [Disc(acb(1), arb(0.25)), Disc(acb(4), arb(0.5))]
    p, error = lemma_i(nodes, values, 3 * ONE, arb(5), chebyshev=True)
    assert close(p[0], 2) and close(p[1], 2) and close(error, 5 * 3 / 8 + 0.25 * 4 / 3 + 0.5)


def test_lemma_i_counts_its_own_rounding_and_refuses_what_cannot_be_printed():
    _, error = lemma_i([0 * ONE], [Disc(acb(arb(1, 0.5)), arb(0))], 3 * ONE, arb(0))
    assert close(error, 0.5, 1e-7)
    with fails("printable size"):
        lemma_i([0 * ONE], [Disc(acb(arb(2) ** 70000), arb(0))], 3 * ONE, arb(0))


def test_a_node_is_placed_in_a_range_that_does_not_start_at_0():
    family = records("family")
    node = family.proof.pieces[0].nodes[0]
    moved = read_model(b=0, f="Z^3 + (a - 7)*Z^5", vary="a=7:47")
    theta = verify_node(moved, 7 * ONE, 47 * ONE, node).box()
    assert theta.contains(closed_form({3: 1, 5: 20 + 20 * node.x}))


def test_no_member_outside_the_range():
    with fails("outside the range", InputError):
        check(small("family"), at=41)


def test_the_size_of_theta_covers_every_piece():
    pieces = [
        Interpolant(3 * ONE, 4 * ONE, [acb(3), acb(1)], arb(0)),
        Interpolant(4 * ONE, 6 * ONE, [acb(0, 5), acb(0, 1)], arb(0)),
    ]
    size = magnitude(pieces)
    assert close(size.lower(), 2, 1e-6) and close(size.upper(), 6, 1e-6)
