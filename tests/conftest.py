import mpmath
import pytest
from flint import ctx


@pytest.fixture(autouse=True)
def precision():
    with ctx.workprec(400), mpmath.workdps(50):
        yield
