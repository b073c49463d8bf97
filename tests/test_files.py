"""No output takes the place of a model file."""

import os

import pytest

from stokes_checker import InputError
from stokes_producer import produce
from stokes_producer.files import writable
from support import SHIPPED, fails, posix, run

REASON = "it exists, and its name is that of a model file"


@pytest.mark.parametrize("name", ["my.ode", "my.toml", "MY.ODE", "my.cert.Toml", ".ode"])
def test_a_model_file_is_not_written_over(name, tmp_path):
    path = tmp_path / name
    assert writable(path) == path.resolve()
    path.write_bytes(b"mine")
    for spelling in path, f"{path}/.", f"{tmp_path}/nowhere/../{name}":
        with fails(REASON, InputError):
            produce(f="Z^3", output=spelling)
    assert path.read_bytes() == b"mine" and os.listdir(tmp_path) == [name]


@posix
@pytest.mark.parametrize("names", ["a.ode b c", "a b.TOML c", "a b c.ode"])
def test_nor_through_links(names, tmp_path):
    first, second, file = (tmp_path / name for name in names.split())
    file.write_bytes(b"mine")
    second.symlink_to(file.name)
    first.symlink_to(second)
    with fails(REASON, InputError):
        writable(first)


@posix
def test_nor_by_any_command(tmp_path):
    (model := tmp_path / "my.ode").write_bytes(b"mine")
    (picture := tmp_path / "my.svg").symlink_to(model)
    for result in (
        run("produce", "--f", "Z^3", "-o", model),
        run("plot", SHIPPED / "general.cert", "-o", picture),
    ):
        assert result.returncode == 2 and REASON in result.stderr
    assert model.read_bytes() == b"mine"


def test_any_other_file_may_be_replaced(tmp_path):
    (path := tmp_path / "my.ode.cert").write_bytes(b"old")
    assert writable(path) == path.resolve()
