"""New certificates survive a checker whose sound bounds are worse than ours."""

import pytest
from flint import arb

from stokes_checker import check
from stokes_checker.proofs.analytic import cone, series
from stokes_checker.proofs.analytic.ray import Ray as AnalyticRay
from stokes_checker.proofs.contour import proof as contour
from stokes_checker.proofs.contour.jacobian import JacobianBounds
from stokes_checker.proofs.family import bound
from stokes_checker.proofs.paper.flow import Flow
from stokes_checker.proofs.sharp.adjoint import Adjoint
from stokes_checker.proofs.sharp.ray import SharpRay as Ray
from stokes_checker.proofs.sharp.reduced import Reduced
from stokes_checker.proofs.sharp.series import SharpApproximation as Approximation
from stokes_producer import produce
from support import CONTOUR, GALLERY, RICH, RICH_PAPER, SHIPPED, fails, small

BY_CONTOUR = {"method": "contour", "digits": 3}


def worsen(monkeypatch, defects, slopes):
    """Multiply every defect by one factor, and every bound on a derivative by the other."""

    def patch(owner, name, change):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *arguments: change(original(*arguments)))

    def larger(x):
        return x + abs(x) * (slopes - 1)

    for field in Flow, Ray, AnalyticRay:
        patch(field, "defects", lambda found: [defects * x for x in found])
    for field in Flow, AnalyticRay:
        patch(field, "slopes", lambda rows: [list(map(larger, row)) for row in rows])
    for owner in Approximation, Adjoint, series.Approximation:
        patch(owner, "epsilon", lambda x: defects * x)
    patch(bound, "leading_term", lambda found: (found[0], defects * found[1]))
    patch(Reduced, "k_rows", lambda rows: list(map(larger, rows)))
    for module in series, cone:
        patch(module, "bound_K", larger)
    patch(
        contour,
        "bound_residual",
        lambda found: found._replace(epsilon=defects * found.epsilon, delta=defects * found.delta),
    )
    patch(
        contour,
        "bound_jacobian",
        lambda found: JacobianBounds(
            *(list(map(larger, x)) if isinstance(x, list) else larger(x) for x in found)
        ),
    )
    original = Ray.slopes

    def with_sigma(self, span, radii):  # k is larger already, but the term in σ is not.
        (mu, m), _ = original(self, span, radii)
        return [[larger(mu - m) + m, m], [m, larger(mu - m) + m]]

    monkeypatch.setattr(Ray, "slopes", with_sigma)


@pytest.mark.parametrize(
    "keys",
    [
        {"f": "Z^3", "method": "paper", "rho": 16},
        RICH_PAPER | {"method": "paper"},
        {"f": "Z^3"},
        RICH | {"digits": 10},
        {"f": "Z^3 + X*Z^2", "h": "-5Z^3", "digits": 1},
        {"f": "Z^3 + a*X*Z^2", "vary": "a=0:1", "digits": 3},
        *[GALLERY[x]["model"] | {"digits": 3} for x in ("rossler", "sine", "euler", "kdv5")],
        *[keys | BY_CONTOUR for keys in CONTOUR.values()],
        *[GALLERY[x]["model"] | BY_CONTOUR for x in ("rossler", "lorenz84", "kdv5", "l3")],
    ],
    ids=range(17),
)
def test_twice_the_defects_and_a_tenth_more_slope(keys, monkeypatch):
    verdict = produce(**keys)
    worsen(monkeypatch, 2, arb(11) / 10)
    assert check(verdict.certificate).nonzero == verdict.nonzero


@pytest.mark.parametrize(
    "name",
    ["michelson", "lorenz84", "l3", "induction-motor", "charney-devore", "extended-lorenz84"],
)
def test_the_shipped_systems_have_that_slack(name, monkeypatch):
    worsen(monkeypatch, 2, arb(11) / 10)
    assert check(SHIPPED / f"{name}.cert").nonzero


@pytest.mark.parametrize("method", ["sharp", "field"])
@pytest.mark.parametrize(("defects", "slopes"), [(3, 1), (1, 2)])
def test_the_slack_has_an_end(method, defects, slopes, monkeypatch):
    data = small(method)
    worsen(monkeypatch, defects, arb(slopes))
    with fails("fails"):
        check(data)


@pytest.mark.parametrize(("defects", "slopes"), [(100, 1), (1, 4)])
def test_the_slack_of_a_contour_proof_has_an_end(defects, slopes, monkeypatch):
    data = small("contour-field")
    worsen(monkeypatch, defects, arb(slopes))
    with fails("Lemma L"):
        check(data)
