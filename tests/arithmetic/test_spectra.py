"""Characteristic polynomials and eigenvectors, against FLINT's exact matrices and by hand."""

import random

import pytest
from flint import arb, fmpq, fmpq_mat, fmpq_poly

from stokes_checker.arithmetic.expressions.duals import derivatives
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.systems.spectra import (
    at_matrix,
    best_column,
    characteristic,
    diagonal_blocks,
    divided,
    exact_factor,
    outside_hyperbolic_blocks,
)


def numbers(rows):
    return [[Number(x) for x in row] for row in rows]


def real(values):
    assert all(x.im == 0 for x in values)
    return [x.re for x in values]


def fractions(rng, count):
    return [fmpq(rng.randint(-9, 9), rng.randint(1, 4)) for _ in range(count)]


@pytest.mark.parametrize("n", [1, 2, 3, 4, 7])
def test_the_characteristic_polynomial_is_flint_s(n):
    rng = random.Random(n)
    rows = [fractions(rng, n) for _ in range(n)]
    assert real(characteristic(numbers(rows))) == fmpq_mat(rows).charpoly().coeffs()[::-1]


@pytest.mark.parametrize(("length", "degree"), [(2, 1), (3, 2), (4, 3), (7, 1), (7, 3)])
def test_a_division_is_flint_s(length, degree):
    rng = random.Random(length)
    p, monic = fractions(rng, length), [fmpq(1), *fractions(rng, degree)]
    quotient, remainder = divided(*numbers([p, monic]))
    assert (len(quotient), len(remainder)) == (length - degree, degree)
    found = tuple(fmpq_poly(real(x)[::-1]) for x in (quotient, remainder))
    assert found == divmod(fmpq_poly(p[::-1]), fmpq_poly(monic[::-1]))


def test_a_polynomial_at_a_matrix():
    rows = [[1, 2, 0], [-3, 5, 7], [4, 0, -1]]
    A, one = fmpq_mat(rows), fmpq_mat([[1, 0, 0], [0, 1, 0], [0, 0, 1]])
    (p,) = numbers([[1, -2, 0, 5]])
    expected = A * A * A - 2 * A * A + 5 * one
    assert [real(row) for row in at_matrix(p, numbers(rows))] == expected.tolist()
    assert [real(row) for row in at_matrix(p[:1], numbers(rows))] == one.tolist()


def test_a_complex_matrix_is_a_root_of_its_polynomial():
    rng = random.Random(0)
    A = [[Number(*fractions(rng, 2)) for _ in range(4)] for _ in range(4)]
    assert all(x.is_zero() for row in at_matrix(characteristic(A), A) for x in row)


def test_a_ball_around_0_is_never_a_divisor_and_an_exact_0_stays_exact():
    blurred = arb(0, 2.0**-90)
    _, trace, middle, last = characteristic(numbers([[blurred, 1, 0], [-4, blurred, 0], [0] * 3]))
    assert trace.re.contains(0) and not trace.is_zero()
    assert abs(middle.re - 4) < 2.0**-170 and last.is_zero()


def test_the_polynomial_has_derivatives():
    def coefficients(x):  # z² − (a + d)z + ad − 6
        return characteristic([[x[0], Number(2)], [Number(3), x[1]]])

    found = derivatives(coefficients, *numbers([[5, 7]]), numbers([[1, 0], [0, 1]]))
    assert [real(row) for row in found] == [[0, 0], [-1, -1], [7, 5]]


def test_the_best_column_has_the_largest_diagonal_entry():
    right, left = [9, -2, 0], [fmpq(1, 9), 3, 100]
    projector = numbers([[x * y for y in left] for x in right])
    assert real(best_column(projector)) == [27, -6, 0]


@pytest.mark.parametrize("seed", range(20))
def test_the_polynomials_of_the_diagonal_blocks_multiply_to_the_whole(seed):
    rng = random.Random(seed)
    rows = [[x if rng.random() < 0.25 else fmpq(0) for x in fractions(rng, 7)] for _ in range(7)]
    product = fmpq_poly([1])
    for block in diagonal_blocks(numbers(rows)):
        product *= fmpq_mat([[rows[j][l] for l in block] for j in block]).charpoly()
    assert product == fmpq_mat(rows).charpoly()


def test_a_ball_around_0_joins_two_blocks():
    assert diagonal_blocks(numbers([[1, 0], [5, 2]])) == [[0], [1]]
    assert diagonal_blocks(numbers([[1, arb(0, 2.0**-90)], [5, 2]])) == [[0, 1]]


@pytest.mark.parametrize(
    ("rows", "left"),
    [
        ([[3]], 0),
        ([[0]], 1),
        ([[arb(0, 2.0**-90)]], 1),
        ([[-1, 2], [-2, -1]], 0),
        ([[1, 2], [-2, -1]], 2),
        ([[1, 2], [2, 4]], 2),
        ([[1, 1, 0], [0, 2, 1], [1, 0, 3]], 3),
        ([[0, 1, 7], [-1, 0, 7], [0, 0, 3]], 2),
    ],
)
def test_only_small_blocks_that_are_surely_hyperbolic_are_dropped(rows, left):
    assert outside_hyperbolic_blocks(numbers(rows)) == list(range(left))


def test_the_exact_factor_leaves_out_the_blocks_with_balls():
    rows = [[0, 2, 7], [-3, 0, arb.pi()], [0, 0, arb.pi()]]
    assert real(exact_factor(numbers(rows))) == [1, 0, 6]
