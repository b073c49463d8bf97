"""Lemma T, on linear equations whose solutions are known."""

import math

import pytest
from flint import acb, acb_mat, arb

from stokes_checker.arithmetic.discs import Disc
from stokes_checker.proofs.tubes.record import Step
from stokes_checker.proofs.tubes.tube import error_at_end, verify_box, verify_tube
from stokes_producer.encoding import fixed_point
from stokes_producer.methods.planning.fitting import fit_tube
from support import close, fails, hint


class Linear:
    """y' = My."""

    def __init__(self, rows):
        self.M, self.n = acb_mat(rows), len(rows)
        self.starts = []

    def slopes(self, span, R):
        self.starts.append(span.start)
        entries = range(self.n)
        return [
            [self.M[i, j].real if i == j else abs(self.M[i, j]) for j in entries] for i in entries
        ]

    def defects(self, span):
        images = [sum(self.M[i, j] * p for j, p in enumerate(span.p)) for i in range(self.n)]
        return [(span.velocity(i) - image).norm() for i, image in enumerate(images)]

    def solution(self, start, time):
        return ((self.M * time).exp() * acb_mat([[y] for y in start])).entries()

    def centre(self, start, time, length, terms):
        y = acb_mat([[x] for x in self.solution(start, time + length / 2)])
        series = [(self.M * (length / 2)) ** k * y / math.factorial(k) for k in range(terms)]
        return arb(length), [fixed_point([c[i, 0] for c in series], -60) for i in range(self.n)]


EQUATIONS = {
    "growth": [[1]],
    "decay": [[-2]],
    "rotation": [[acb(0, 3)]],
    "shear": [[0, 1], [0, 0]],
    "coupled": [[acb(-1, 1), 0.5], [-0.25, acb(0.5, -2)]],
}


@pytest.mark.parametrize("name", EQUATIONS)
@pytest.mark.parametrize("terms", [2, 5, 20])
def test_known_solutions_stay_in_the_tube(name, terms):
    equation, r = Linear(EQUATIONS[name]), arb(2) ** -20
    y0 = [acb(1), acb(0, 1)][: equation.n]
    start = [Disc(y, r) for y in y0]
    centres = [equation.centre(y0, n / 4, 0.25, terms) for n in range(8)]
    steps, _ = fit_tube(equation, start, centres, arb(2) ** -80)
    end = verify_tube(equation, start, steps)
    assert equation.starts[-8:] == [n / 4 for n in range(8)]
    for offset in 0, r, -r, acb(0, 1) * r:
        truth = equation.solution([y + offset for y in y0], 2)
        assert all(abs(y - disc.centre) < disc.radius for y, disc in zip(truth, end, strict=True))
    assert terms < 20 or all(disc.radius < 20 * r for disc in end)


def test_a_long_rotation_does_not_inflate_the_error():
    equation = Linear(EQUATIONS["rotation"])
    start = [Disc(acb(1), arb(1e-6))]
    centres = [equation.centre([acb(1)], n / 4, 0.25, 16) for n in range(100)]
    steps, _ = fit_tube(equation, start, centres, arb(2) ** -80)
    assert verify_tube(equation, start, steps)[0].radius < 1.001e-6


def test_the_bound_is_the_solution_of_the_comparison_equation():
    slopes = [[arb(0.5), arb(3)], [arb(5), arb(0)]]
    e = error_at_end(slopes, [arb(2), arb(7)], [arb(11), arb(13)], [arb(17), arb(19)], arb(3))
    assert close(e[0], 2 * math.exp(1.5) + (17 + 3 * 13) * math.expm1(1.5) / 0.5)
    assert close(e[1], 7 + (19 + 5 * 11) * 3)


def constant_step(value, radius, remainder):
    return Step(arb(1), [hint(value)], [arb(radius)], [arb(remainder)])


@pytest.mark.parametrize(
    ("rate", "start", "steps", "reason"),
    [
        (1, 1, [(1, 9, 0.5)], "step 1: component 1: Lemma T, defect ≤ δ"),
        (-9, 1, [(0, 0.5, 1e-9)], "step 1: component 1: Lemma T, e(0) < R"),
        (1, 1, [(0, 2, 1e-9)], "step 1: component 1: Lemma T, e(ℓ) < R"),
        (0, 0, [(0, 1, 1e-9), (2, 1, 1e-9)], "step 2: component 1: Lemma T, e(0) < R"),
    ],
)
def test_each_hypothesis_is_needed(rate, start, steps, reason):
    with fails(reason):
        verify_tube(
            Linear([[rate]]), [Disc(acb(start), arb(0))], [constant_step(*s) for s in steps]
        )


def test_a_crossing_box_must_hold_the_tube():
    with fails("the crossing box holds the tube"):
        verify_box([Disc(acb(0), arb(1))] * 2, [Disc(acb(0), arb(1)), Disc(acb(0.5), arb(0.6))])
