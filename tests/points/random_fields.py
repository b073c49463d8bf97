"""Seeded quadratic fields with a Hopf-zero point that is known by construction."""

import random

from flint import fmpq, fmpq_mat


def planted_field(n, seed):
    """A model with four-digit guesses, the values at its point, α², and how many rates are stable.

    In the coordinates u = P(x − x₀) its linear part is block diagonal. The parameters a and c
    unfold the point, which is at a = √2 and c = √3; x₀ is rational, but for a factor √5.
    """
    rng = random.Random(f"{n} {seed}")

    def number(size=8):
        return fmpq(rng.choice((-1, 1)) * rng.randint(1, size), 4)

    def combination(row, names):
        return " + ".join(f"({x})*{name}" for x, name in zip(row, names, strict=True) if x)

    P = fmpq_mat(n, n)
    while P.det() == 0:
        for j in range(n):
            P[j, j] = 1
            P[j, (j + rng.randrange(1, n)) % n] = number(3)
    x, u, N = ([f"{letter}{j}" for j in range(n)] for letter in "xuN")
    alpha, rates, centre = abs(number()) + 1, [number(12) for _ in u[3:]], [number() for _ in x]
    sides = [
        "a - sqrt(2) + u0^2",
        f"(c - sqrt(3) - u0)*u1 + {alpha}*u2",
        f"(c - sqrt(3) - u0)*u2 - {alpha}*u1",
        *(f"({rate})*{name} + u0^2" for rate, name in zip(rates, u[3:], strict=True)),
    ]
    sides = [f"{side} + ({number(3)})*{rng.choice(u)}*{rng.choice(u[1:])}" for side in sides]
    shifted = [f"({name} - ({x0})*sqrt(5))" for name, x0 in zip(x, centre, strict=True)]
    let = {name: combination(row, shifted) for name, row in zip(u, P.tolist(), strict=True)}
    values = {name: float(x0) * 5**0.5 for name, x0 in zip(x, centre, strict=True)}
    model = {
        "solve": ["a", "c"],
        "let": let | dict(zip(N, sides, strict=True)),
        "equations": {y: combination(row, N) for y, row in zip(x, P.inv().tolist(), strict=True)},
        "parameters": {"a": "1.414", "c": "1.732"},
        "point": {name: f"{value:.4g}" for name, value in values.items()},
    }
    return model, values | {"a": 2**0.5, "c": 3**0.5}, alpha**2, sum(rate < 0 for rate in rates)


def without_guesses(model):
    """The model with no guess at its point, and with 1 for each parameter that is solved for."""
    bare = {key: value for key, value in model.items() if key != "point"}
    return bare | {"parameters": model["parameters"] | dict.fromkeys(model["solve"], "1")}
