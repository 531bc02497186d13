"""Replace a file only once its successor is whole, and keep its owner, links and permissions."""

import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from errno import ENOTSUP
from pathlib import Path
from typing import IO

from mahjong_deficiency.models.errors import InputError


@contextmanager
def replacing(out: Path) -> Iterator[IO[bytes]]:
    """Give a stream whose bytes become `out` at the end. Once finished, they are never lost."""
    target = Path(os.path.realpath(out))
    part = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.part")
    try:
        try:
            part.touch(0o600 if target.exists() else 0o666, exist_ok=False)
        except OSError:
            part = Path(tempfile.gettempdir(), part.name)
            part.touch(0o600, exist_ok=False)
        with part.open("wb") as stream:
            yield stream
    except BaseException:
        with suppress(OSError):
            part.unlink()
        raise
    kept = f"the finished output is kept as {part}"
    try:
        if not _rename(part, target):
            _copy(part, target)
    except OSError as error:
        raise InputError(f"cannot write {out}: {error.strerror or error}; {kept}") from None
    except KeyboardInterrupt as interruption:
        if part.exists():
            interruption.add_note(f"interrupted while writing {out}; {kept}")
        raise
    with suppress(OSError):
        part.unlink()


def _rename(part: Path, target: Path) -> bool:
    """Rename, which nothing can tear, unless that fails or loses an owner, a link or an ACL."""
    if part.parent != target.parent:
        return False
    try:
        if target.exists():
            old, new = target.stat(), part.stat()
            if (old.st_uid, old.st_gid, old.st_nlink) != (new.st_uid, new.st_gid, 1):
                return False
            _copy_attributes(target, part)
            part.chmod(stat.S_IMODE(old.st_mode))
        part.replace(target)
    except OSError:
        return False
    return True


def _copy_attributes(old: Path, new: Path) -> None:
    """Give `new` just the extended attributes of `old`, of which an ACL is one."""
    if sys.platform == "linux":
        try:
            wanted = {name: os.getxattr(old, name) for name in os.listxattr(old)}
            present = {name: os.getxattr(new, name) for name in os.listxattr(new)}
        except OSError as error:
            if error.errno == ENOTSUP:
                return
            raise
        for name in present.keys() - wanted.keys():
            os.removexattr(new, name)
        for name, value in wanted.items() - present.items():
            os.setxattr(new, name, value)
    else:
        raise OSError(ENOTSUP, "Python cannot read an ACL on this system")


def _copy(part: Path, target: Path) -> None:
    """Write over a file in place. It grows first, so a full disk is met before anything is lost."""
    flags = os.O_WRONLY | getattr(os, "O_BINARY", 0) | (0 if target.exists() else os.O_CREAT)
    descriptor = os.open(target, flags, 0o666)
    try:
        old_size = os.fstat(descriptor).st_size
        try:
            _write_from(old_size, part, descriptor)
        except BaseException:
            os.ftruncate(descriptor, old_size)
            raise
        os.ftruncate(descriptor, _write_from(0, part, descriptor))
    finally:
        os.close(descriptor)


def _write_from(place: int, part: Path, descriptor: int) -> int:
    """Copy the bytes from a place on to the same place in another file, and return their end."""
    with part.open("rb") as source, open(descriptor, "wb", closefd=False) as sink:
        sink.seek(source.seek(place))
        shutil.copyfileobj(source, sink)
        return sink.tell()
