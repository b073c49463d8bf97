"""Fresh proofs for families."""

import pytest
from flint import fmpq

from stokes_checker import InputError, check, limits
from stokes_checker.report.data import as_data
from stokes_producer import produce
from stokes_producer.methods.family import proof as family
from support import closed_form, fails

LINEAR = {"b": 0, "f": "Z^3 + a*Z^5", "vary": "a=0:40"}


def test_two_zeros_of_a_closed_form_with_d_not_1():
    # Θ is a multiple of 1 − a²/((3 + d)(4 + d)), and (3 + d)(4 + d) = 30.
    verdict = produce(b=0, d=2, f="Z^3 + a^2*Z^5", vary="a=-8:7")
    (lo, hi), (other_lo, other_hi) = verdict.zeros
    assert hi < 0 and hi**2 < 30 < lo**2 and other_lo**2 < 30 < other_hi**2
    theta = check(verdict.certificate, at="-1/3").theta
    assert theta.contains(closed_form({3: 1, 5: fmpq(1, 9)}, d=2))
    assert 2 * theta.real.rad() * 10**10 < abs(closed_form({3: 1, 5: 64}, d=2))


def test_no_zero_is_claimed_unless_reversible():
    verdict = produce(b=0, f="Z^3 + a*Z^5", g="Z^3 + a*Z^5", vary="a=0:40", digits=4)
    ((lo, hi),) = verdict.undecided
    assert not verdict.zeros and lo < 20 < hi and not verdict.nonzero


def test_a_family_agrees_with_its_members():
    keys = {"c": "1/2", "b": "1 + a", "f": "Z^3 + a*X*Z^2", "g": "a^2*Z^4", "h": "Z^3/3 + a*X*Y*Z"}
    certificate = produce(keys, vary="a=-1/8:1/4", digits=4).certificate
    for a in "-1/8", "0.1", "1/4":
        member = produce({k: v.replace("a", f"({a})") for k, v in keys.items()}, digits=12)
        assert check(certificate, at=a).theta.contains(member.theta)


def test_a_wide_range_is_split(monkeypatch):
    monkeypatch.setattr(limits, "NODES", 10)
    verdict = produce(b=0, f="Z^3 + a*X*Z^2", vary="a=0:12", digits=2)
    assert len(verdict.pieces) > 1 and verdict.nonzero_on == [(0, 12)]
    member = produce(b=0, f="Z^3 + 11*X*Z^2", digits=8)
    assert check(verdict.certificate, at=11).theta.contains(member.theta)


def test_a_family_that_is_zero_throughout():
    assert as_data(produce(f="a*X*Y*Z", vary="a=0:1"))["undecided"] == [["0", "1"]]


def test_a_range_out_of_reach():
    with fails("narrow the range"):
        produce(b=0, f="Z^3 + a*X*Z^2", vary="a=-200:200", digits=300)


@pytest.mark.parametrize("options", [{"method": "paper"}, {"rho": 30}])
def test_options_for_single_models_are_refused(options):
    with fails("a family uses the sharp method", InputError):
        produce(LINEAR, **options)


def test_an_interrupted_run_resumes(tmp_path, monkeypatch):
    proved, prove = [], family.prove
    monkeypatch.setattr(family, "prove", lambda *a: proved.append(1) or prove(*a))
    whole = produce(LINEAR, digits=4).certificate
    total, output = len(proved), tmp_path / "family.cert"

    def interrupt(stage, done, _):
        if (stage, done) == ("nodes", 1):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        produce(LINEAR, output, digits=4, progress=interrupt)
    assert [path.name for path in tmp_path.iterdir()] == ["family.cert.nodes"]
    stored = sorted(tmp_path.glob("*/*"))
    stored[0].write_bytes(stored[0].read_bytes()[:-9])  # A damaged node is proved again.
    proved.clear()
    assert produce(LINEAR, output, digits=4).certificate == whole
    assert len(stored) == 6 and len(proved) == total - 5
    assert list(tmp_path.iterdir()) == [output]
