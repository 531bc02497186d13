"""Stream the numbered lines of a text file, however it is compressed, encoded or ended."""

import codecs
import gzip
import io
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any, TypeAlias

from mahjong_deficiency._files import encoding as encodings
from mahjong_deficiency.models.errors import InputError

LONGEST_LINE = 65_536
#: Stands where bytes could not be decoded. No valid text has a lone surrogate.
DAMAGE = "\udcff"

#: A line's number, from 1, and its text with its ending.
Line: TypeAlias = tuple[int, str]

_SAMPLE_LINES = 200
_MARK_DAMAGE = "mahjong_deficiency.damage"


def _mark_damage(error: Any) -> tuple[str, int]:
    return DAMAGE, error.end


codecs.register_error(_MARK_DAMAGE, _mark_damage)


@contextmanager
def open_bytes(name: str) -> Iterator[IO[bytes]]:
    """Open a file, or standard input for ``-``."""
    if name != "-":
        with Path(name).open("rb") as stream:
            yield stream
    elif sys.stdin is None:
        raise InputError("standard input is closed")
    else:
        yield sys.stdin.buffer


def read_lines(stream: IO[bytes], encoding: str | None = None) -> Iterator[Line]:
    """Yield each line. Raise InputError at once for one that is too long."""
    try:
        start, whole = _look_ahead(stream)
        if start.startswith(b"\x1f\x8b"):
            start, whole = _look_ahead(gzip.GzipFile(fileobj=whole))
        encoding = encoding or encodings.from_start(start)
        lines = _split(whole, encoding) if encoding else _decode_late(_split(whole, "latin-1"))
        for number, line in lines:
            # Files that were joined have a byte-order mark each, and DOS ends one with Ctrl-Z.
            yield number, line.removeprefix("\ufeff").removesuffix("\x1a")
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise InputError(f"the gzip data is damaged: {error}") from None
    except UnicodeError as error:
        raise InputError(f"the text is not {encoding}: {error}") from None


class _Replay(io.RawIOBase):
    """Some bytes already read, then the rest of their stream, which stays open."""

    def __init__(self, start: bytes, rest: Any) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._start.readinto(buffer) or int(self._rest.readinto1(buffer))


def _look_ahead(stream: IO[bytes] | gzip.GzipFile) -> tuple[bytes, io.BufferedReader]:
    start = stream.read(256)
    return start, io.BufferedReader(_Replay(start, stream))


def _split(stream: io.BufferedReader, encoding: str) -> Iterator[Line]:
    try:
        text = io.TextIOWrapper(stream, encoding, _MARK_DAMAGE, newline="")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE + 3), ""), 1):
        if len(line) > LONGEST_LINE and len(line.removesuffix("\n").rstrip("\r")) > LONGEST_LINE:
            raise InputError(f"line {number} is longer than the limit of {LONGEST_LINE} characters")
        yield number, line


def _decode_late(lines: Iterator[Line]) -> Iterator[Line]:
    """Decode lines read as Latin-1. The choice waits for the first line outside ASCII."""
    for number, line in lines:
        if not line.isascii():
            break
        yield number, line
    else:
        return
    ahead = [(number, line), *islice(lines, _SAMPLE_LINES)]
    encoding = encodings.from_sample("".join(line for _, line in ahead).encode("latin-1"), number)
    for number, line in chain(ahead, lines):
        yield number, line.encode("latin-1").decode(encoding, _MARK_DAMAGE)
