"""Writing files whole or not at all."""

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from stokes_checker import InputError, NotProvedError
from stokes_checker.report.formulas import printable

MODEL_SUFFIXES = (".ode", ".toml")


def writable(path: str | os.PathLike[str], *inputs: object) -> Path:
    """The real path of an output file, or a refusal now in place of one after long work."""
    target = Path(os.path.realpath(path))
    problem = None
    if not os.fspath(path) or os.fspath(path).endswith(os.sep) or os.path.isdir(target):
        problem = "it is a folder"
    elif os.path.exists(target) and not os.path.isfile(target):
        problem = "it is not a regular file"
    elif not os.path.isdir(target.parent):
        problem = "its folder does not exist"
    elif not os.access(target.parent, os.W_OK):
        problem = "its folder is not writable"
    elif str(target) in [os.path.realpath(p) for p in inputs if isinstance(p, str | os.PathLike)]:
        problem = "it is also the input"
    elif os.path.exists(target) and is_named_as_model(path):
        problem = "it exists, and its name is that of a model file"
    if problem:
        raise InputError(f"cannot write {printable(os.fspath(path))}: {problem}")
    return target


def is_named_as_model(path: str | os.PathLike[str]) -> bool:
    """Whether the name of an existing file, or of any link on the way to it, ends as a model's."""
    chain = [Path(path)]
    while os.path.islink(chain[-1]):
        chain.append(chain[-1].parent / chain[-1].readlink())
    chain.append(Path(os.path.realpath(path)))
    return any(step.name.lower().endswith(MODEL_SUFFIXES) for step in chain)


def write_atomically(path: Path, data: bytes, like: Path | None = None) -> None:
    """Replace the file in one move. On any failure the old one stays, and no other is left.

    The new file has the permissions of the old one, or of `like`, if that exists.
    """
    temporary = path.with_name(f".stokes-{os.getpid()}.tmp")
    try:
        old = status_of(like or path)
        temporary.unlink(missing_ok=True)  # Others may have opened what a killed process left.
        with open(temporary, "xb", opener=partial(os.open, mode=0o600 if old else 0o666)) as file:
            if old:
                copy_permissions(old, file.fileno())
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, path)
    except OSError as error:
        raise InputError(f"cannot write {printable(str(path))}: {error.strerror}") from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def status_of(path: Path) -> os.stat_result | None:
    """The status of a file, if it exists."""
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def copy_permissions(old: os.stat_result, descriptor: int) -> None:
    """Give a private file the owner, group and mode of another, as far as the system lets us.
    If the group cannot be kept, the new group and the others get only what both had."""
    if sys.platform != "win32":
        for owner, group in (-1, old.st_gid), (old.st_uid, -1):
            with suppress(OSError):
                os.fchown(descriptor, owner, group)
        mode = old.st_mode & 0o777
        if os.fstat(descriptor).st_gid != old.st_gid:
            shared = mode >> 3 & mode & 0o7
            mode = mode & 0o700 | shared << 3 | shared
        with suppress(OSError):  # Some file systems have no modes.
            os.fchmod(descriptor, mode)


class NodeStore:
    """The finished nodes of a family, in a folder beside its certificate, until that is written."""

    def __init__(self, certificate: Path | None) -> None:
        self.certificate = certificate
        self.folder = certificate and certificate.with_name(certificate.name + ".nodes")

    def path(self, key: bytes) -> Path | None:
        """Where the node with this key belongs, if nodes are stored at all."""
        return self.folder and self.folder / f"{hashlib.sha256(key).hexdigest()[:32]}.node"

    def read(self, key: bytes) -> bytes:
        """The stored bytes, or none."""
        with suppress(OSError):
            if path := self.path(key):
                return path.read_bytes()
        return b""

    def write(self, key: bytes, data: bytes) -> None:
        """Store a node. The store only saves time, so the proof goes on if this fails."""
        with suppress(OSError, InputError):
            if path := self.path(key):
                path.parent.mkdir(exist_ok=True)
                write_atomically(path, data, like=self.certificate)

    def remove(self, pattern: str) -> None:
        """Delete the files that match, and the folder if that empties it."""
        with suppress(OSError):
            if self.folder:
                for path in self.folder.glob(pattern):
                    path.unlink()
                self.folder.rmdir()


@contextmanager
def node_store(certificate: Path | None) -> Iterator[NodeStore]:
    """A store that is emptied if the proof fails. It stays until a certificate is written."""
    store = NodeStore(certificate)
    try:
        yield store
    except NotProvedError:
        store.remove("*.node")
        raise
    except KeyboardInterrupt as interrupt:
        if store.folder and store.folder.is_dir():
            interrupt.add_note(f"the same command resumes from {printable(store.folder.name)}")
        raise
    finally:
        store.remove(".stokes-*.tmp")  # of workers that were stopped while they wrote
