"""No output takes the place of a model file, or opens a file to more readers."""

import os

import pytest

from stokes_checker import InputError
from stokes_producer import produce
from stokes_producer.files import NodeStore, writable, write_atomically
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


@pytest.fixture
def umask():
    before = os.umask(0o022)
    yield
    os.umask(before)


def mode_of(file):
    return os.stat(file).st_mode & 0o7777


def existing(path, mode):
    path.write_bytes(b"old")
    path.chmod(mode)
    return path


@posix
@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666, 0o400])
def test_a_file_keeps_its_mode_and_is_never_more_open(mode, tmp_path, monkeypatch, umask):
    path, seen, real_open = existing(tmp_path / "my.cert", mode), [], os.open
    stale = existing(tmp_path / f".stokes-{os.getpid()}.tmp", 0o644)

    def watched(*arguments, **keys):
        descriptor = real_open(*arguments, **keys)
        seen.append(mode_of(descriptor))
        return descriptor

    monkeypatch.setattr(os, "open", watched)
    monkeypatch.setattr(os, "fsync", lambda descriptor: seen.append(mode_of(descriptor)))
    with open(stale, "rb") as reader:
        write_atomically(path, b"new")
        assert reader.read() == b"old"
    assert seen == [0o600, mode] and mode_of(path) == mode and path.read_bytes() == b"new"


@posix
def test_a_new_file_follows_the_umask_and_a_node_its_certificate(tmp_path, umask):
    write_atomically(tmp_path / "new.cert", b"new")
    store = NodeStore(existing(tmp_path / "my.cert", 0o600))
    store.write(b"key", b"node")
    assert mode_of(tmp_path / "new.cert") == 0o644 and mode_of(store.path(b"key")) == 0o600


@posix
def test_another_group_gains_nothing(tmp_path, monkeypatch):
    path = existing(tmp_path / "my.cert", 0o664)
    status = list(path.stat())
    status[5] += 1  # the group

    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr("stokes_producer.files.status_of", lambda _: os.stat_result(status))
    monkeypatch.setattr(os, "fchown", refuse)
    write_atomically(path, b"new")
    assert mode_of(path) == 0o644
