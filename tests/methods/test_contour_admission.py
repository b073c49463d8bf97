"""A plan that the checker's limits rule out is refused before its hints are made, and no other."""

from bisect import bisect

import pytest

from stokes_checker import InputError
from stokes_checker.format.certificate import Certificate
from stokes_checker.proofs.contour import record
from stokes_checker.proofs.methods import read
from stokes_producer import produce
from stokes_producer.encoding import encode
from stokes_producer.methods.contour import admission
from stokes_producer.methods.contour.proof import ContourPlanner
from support import CONTOUR, SHIPPED, fails

CASES = {
    "in v": (SHIPPED / "michelson.toml", 60),
    "in xi": (CONTOUR["contour-xi"], 3),
    "with a box": (CONTOUR["contour-field"], 3),
}


def most_operations(data):
    """The largest count of operations at which the checker would take this certificate."""
    system, proof = read(data)

    def is_refused(count):
        try:
            record.bound_counted_work(system, count, proof, len(data))
        except InputError:
            return True
        return False

    return bisect(range(2**30), False, key=is_refused) - 1


@pytest.mark.parametrize("name", CASES)
def test_on_both_sides_of_the_limit(name, monkeypatch):
    (model, digits), plans, make = CASES[name], [], ContourPlanner.proof

    def watched(planner, plan, request):
        plans.append((plan, planner.outline(plan)))
        return make(planner, plan, request)

    monkeypatch.setattr(ContourPlanner, "proof", watched)
    data = produce(model, method="contour", digits=digits).certificate
    (system, proof), most = read(data), most_operations(data)
    plan, outline = plans[-1]
    assert plan.in_xi == (name == "in xi")
    width = max(len(x) for p in proof.tail + proof.eta for x in p.re + p.im)
    added = len(data) - len(encode(Certificate(system, outline)))
    assert 0 < added < admission.added_bytes(system, plan, outline, width)

    monkeypatch.setattr(admission, "operations", lambda _: most)
    assert not any(admission.objection(system, x, outline) for x, outline in plans)

    monkeypatch.setattr(admission, "operations", lambda _: 16 * most)
    plans.clear()
    with fails("would be past the checker's limits: at the least, "):
        produce(model, method="contour", digits=digits)
    assert plans == []


def test_another_kind_of_plan_keeps_the_search_alive(monkeypatch):
    def against_v(system, plan, outline):
        asked.append(plan.in_xi)
        return None if plan.in_xi else "too long"

    asked = []
    monkeypatch.setattr("stokes_producer.methods.contour.proof.objection", against_v)
    assert produce(CONTOUR["contour-v"], method="contour", digits=3).nonzero
    assert asked[0] is False and True in asked
