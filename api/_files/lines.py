"""Stream the numbered lines of a text file, however it is compressed, encoded or ended."""

import codecs
import gzip
import io
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Any, TypeAlias

from mahjong_deficiency._files import encoding as encodings
from mahjong_deficiency.models.errors import InputError

LONGEST_LINE = 65_536
#: Stands where bytes could not be decoded. No valid text has a lone surrogate.
DAMAGE = "\udcff"
DAMAGED = "the line has bytes that its encoding does not allow; try --encoding"
#: A line around text that was pasted from Markdown.
FENCE = re.compile(r"```\w*\s*")

#: A line's number, from 1, and its text with its ending.
Line: TypeAlias = tuple[int, str]
#: Takes a message for the user.
Warn: TypeAlias = Callable[[str], None]

_PIECE = LONGEST_LINE + 3
_ENDINGS = ("\n", "\r")
_ARRAY = re.compile(r"\s*\[\s*\{")
# An encoding is chosen from so many bytes of lines outside ASCII, found within so many bytes.
_SAMPLE, _SEARCHED = 1 << 14, 1 << 20
_MARK_DAMAGE = "mahjong_deficiency.damage"


def _mark_damage(error: Any) -> tuple[str, int]:
    return DAMAGE, error.end


codecs.register_error(_MARK_DAMAGE, _mark_damage)


def stay_silent(message: str) -> None:
    """Drop a warning."""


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


def read_lines(
    stream: IO[bytes],
    encoding: str | None = None,
    warn: Warn = stay_silent,
    *,
    cut_arrays: bool = False,
) -> Iterator[Line]:
    """Yield each line, and tell `warn` of a guessed encoding.

    A line that is too long raises InputError at once. With `cut_arrays`, a file that is a JSON
    array of objects is exempt, and its long lines come in pieces with the same number.
    """
    try:
        start, whole = _look_ahead(stream)
        if start.startswith(b"\x1f\x8b"):
            start, whole = _look_ahead(gzip.GzipFile(fileobj=whole))
        encoding = encoding or encodings.from_start(start)
        pieces = _pieces(whole, encoding or "latin-1")
        opening = start.decode(encoding or "latin-1", "replace").removeprefix("\ufeff")
        may_cut = cut_arrays and _ARRAY.match(opening)
        if not encoding:
            pieces = _decode_late(pieces, warn)
        number = 1
        for line in pieces:
            is_ended = line.endswith(_ENDINGS)
            if not may_cut and (not is_ended or len(line) > LONGEST_LINE):
                line, is_ended = _whole_line(line, pieces, number), True
            # Files that were joined have a byte-order mark each, and DOS ends one with Ctrl-Z.
            yield number, line.removeprefix("\ufeff").removesuffix("\x1a")
            number += is_ended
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


def _pieces(stream: io.BufferedReader, encoding: str) -> Iterator[str]:
    """Return the lines, with a long one cut into pieces."""
    try:
        text = io.TextIOWrapper(stream, encoding, _MARK_DAMAGE, newline="")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    return iter(partial(text.readline, _PIECE), "")


def _whole_line(line: str, pieces: Iterator[str], number: int) -> str:
    while len(line.rstrip("\r\n")) <= LONGEST_LINE:
        if line.endswith(_ENDINGS) or not (piece := next(pieces, "")):
            return line
        line += piece
    raise InputError(f"line {number} is longer than the limit of {LONGEST_LINE} characters")


def _decode_late(pieces: Iterator[str], warn: Warn) -> Iterator[str]:
    """Decode pieces read as Latin-1. The choice waits for the first one outside ASCII."""
    number = 1
    for piece in pieces:
        if not piece.isascii():
            break
        yield piece
        number += piece[-1] in _ENDINGS
    else:
        return
    ahead, sample = _take_sample(chain([piece], pieces))
    decoder = codecs.getincrementaldecoder(encodings.from_sample(sample, number, warn))
    decode, is_ended = decoder(_MARK_DAMAGE).decode, True
    for piece in chain(ahead, pieces):
        # A cut may fall within a character, whose last byte may look like ASCII.
        was_ended, is_ended = is_ended, len(piece) < _PIECE
        yield piece if was_ended and piece.isascii() else decode(piece.encode("latin-1"), is_ended)
    if rest := decode(b"", True):
        yield rest


def _take_sample(pieces: Iterator[str]) -> tuple[list[str], bytes]:
    """Read ahead. Return all that was read, and the bytes of the lines outside ASCII."""
    ahead: list[str] = []
    sample, searched, is_ended = bytearray(), 0, True
    for piece in pieces:
        ahead.append(piece)
        if not (is_ended and piece.isascii()):
            sample += piece.encode("latin-1")
        searched, is_ended = searched + len(piece), len(piece) < _PIECE
        if searched > _SEARCHED or (is_ended and len(sample) > _SAMPLE):
            break
    # Half a character would count against the right encoding.
    return ahead, bytes(sample if is_ended else sample.rstrip(bytes(range(0x80, 0x100))))
