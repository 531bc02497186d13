"""A log's bytes as numbered lines of text, however it is compressed or encoded."""

import codecs
import io
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO, Any, TypeAlias

from mahjong_deficiency._files.encoding import from_start
from mahjong_deficiency.models.errors import InputError

#: The most characters in one line, or in one document that must be read whole.
LARGEST_DOCUMENT = 16 * 2**20
#: Past that size, gzip data may grow only so many times. Real logs grow about 15 times.
MOST_GROWTH = 200

#: A line's number, from 1, and its text with its ending.
Line: TypeAlias = tuple[int, str]

_BLOCK = 2**18
_GZIP = b"\x1f\x8b"
_ARCHIVES = (b"PK\x03\x04", b"7z\xbc\xaf", b"Rar!", b"\xfd7zXZ", b"BZh", b"\x28\xb5\x2f\xfd")
_CODE_PAGES = ("cp932", "gb18030", "euc_jp", "big5")
_TENHOU_WORDS = ('"和了"', '"流局"')
_MARK_UNKNOWN = "mahjong_deficiency.unknown"


class CutShortError(Exception):
    """The log stops in the middle of something. All that came before is good."""


class NotALogError(InputError):
    """The content is in no format that we read. The message says what it is instead."""


def _mark_unknown(error: Any) -> tuple[str, int]:
    # In Japanese and Chinese code pages, a character's second byte can be a backslash.
    return "\ufffd", error.end + (error.object[error.end : error.end + 1] == b"\\")


codecs.register_error(_MARK_UNKNOWN, _mark_unknown)


class Source:
    """A stream's `lines`, less the blank ones. After them, `cut_short` says if gzip broke off."""

    def __init__(self, stream: IO[bytes], encoding: str | None) -> None:
        self.cut_short = False
        self._bytes_read = 0
        start, blocks = _look_ahead(self._read(stream))
        # Tenhou's own files are gzip already, and get compressed again in collections.
        for _ in range(2):
            if start.startswith(_GZIP):
                start, blocks = _look_ahead(self._inflate(blocks))
        if start.startswith(_ARCHIVES):
            raise NotALogError("this is an archive, to be unpacked first")
        self.lines = _split(_decode(blocks, encoding or _encoding_of(start)))

    def _read(self, stream: IO[bytes]) -> Iterator[bytes]:
        while block := stream.read(_BLOCK):
            if isinstance(block, str):
                raise TypeError("a log must be opened in binary mode, with 'rb'")
            self._bytes_read += len(block)
            yield block

    def _inflate(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        member, size = zlib.decompressobj(wbits=31), 0
        for block in blocks:
            while True:
                if member.eof:
                    if not (block := block.lstrip(b"\0")):
                        break
                    member = zlib.decompressobj(wbits=31)
                try:
                    inflated = member.decompress(block, _BLOCK)
                except zlib.error as error:
                    raise InputError(f"the gzip data is damaged: {error}") from None
                size += len(inflated)
                if size > max(LARGEST_DOCUMENT, MOST_GROWTH * self._bytes_read):
                    raise InputError(f"the gzip data grows over {MOST_GROWTH} times; no log does")
                yield inflated
                block = member.unused_data if member.eof else member.unconsumed_tail
                if not block and not inflated:
                    break
        self.cut_short |= not member.eof


def read_whole(lines: Iterable[Line]) -> str:
    """Join the lines of a document that cannot be read in pieces."""
    text, before = io.StringIO(), 0
    for number, line in lines:
        # Blank lines go back in, so that a parser's line numbers hold.
        blanks = number - before - 1 if before else 0
        _check_size(text.tell() + blanks + len(line))
        text.write("\n" * blanks + line)
        before = number
    return text.getvalue()


def _check_size(size: int) -> None:
    if size > LARGEST_DOCUMENT:
        raise InputError(
            f"one line or document is longer than the limit of {LARGEST_DOCUMENT:,} characters"
        )


def _look_ahead(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    start = bytearray()
    while len(start) < _BLOCK and (block := next(blocks, None)) is not None:
        start += block
    return bytes(start), chain([bytes(start)], blocks)


def _encoding_of(start: bytes) -> str:
    """Only names depend on a code page, so none is guessed: unknown characters are marked."""
    if marked := from_start(start[:256]):
        return marked
    if not start.isascii():
        for encoding in ("utf-8", *_CODE_PAGES):
            if any(word.encode(encoding) in start for word in _TENHOU_WORDS):
                return encoding
    return "utf-8"


def _decode(blocks: Iterable[bytes], encoding: str) -> Iterator[str]:
    try:
        "a".encode(encoding)
        decoder = codecs.getincrementaldecoder(encoding)(
            _MARK_UNKNOWN if encoding == "utf-8" else "replace"
        )
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}") from None
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    try:
        # The decoder is never finished: half a character at the end is just a log cut short.
        yield from (newlines.decode(decoder.decode(block)) for block in blocks)
    except UnicodeError as error:
        raise InputError(f"the text is not {encoding}: {error}") from None
    yield newlines.decode("", final=True)


def _split(pieces: Iterable[str]) -> Iterator[Line]:
    number, rest = 1, ""
    for piece in pieces:
        # Files that were joined have a byte-order mark each, and DOS ends one with Ctrl-Z.
        *lines, rest = (rest + piece.replace("\ufeff", "").replace("\x1a", "")).split("\n")
        _check_size(len(lines[0] if lines else rest))
        yield from [(at, line + "\n") for at, line in enumerate(lines, number) if line.strip()]
        number += len(lines)
    # A writer that was stopped can leave zeros behind.
    if (rest := rest.rstrip("\0")).strip():
        yield number, rest
