"""A stream's bytes, block by block, with their compression undone and their growth limited."""

import re
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO, Any

from mahjong_deficiency.models.errors import InputError

#: The most characters in one line, or in one document that must be read whole.
LARGEST_DOCUMENT = 16 * 2**20
#: Past that size, compressed data may grow only so many times. Real logs grow about 15 times.
MOST_GROWTH = 200
BLOCK = 2**18

_MAGIC = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9])|(?P<xz>\xfd7zXZ)")
# The header of xz data says how much memory to take. Its strongest preset takes 65 MiB.
_MOST_MEMORY = 2**27


class CutShortError(Exception):
    """The log stops in the middle of something. All that came before is good."""


class Unpacked:
    """A stream's `blocks`, which begin with `start`. After them, `cut_short` is known."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream
        self.is_compressed = self.cut_short = False
        self._bytes_read = 0
        self._look_ahead(self._read())
        # Tenhou's own files are gzip already, and get compressed again in collections.
        for _ in range(2):
            if magic := _MAGIC.match(self.start):
                self.is_compressed = True
                self._look_ahead(self._inflate(self.blocks, str(magic.lastgroup)))

    def _look_ahead(self, blocks: Iterator[bytes]) -> None:
        start = bytearray()
        while len(start) < BLOCK and (block := next(blocks, None)) is not None:
            start += block
        self.start = bytes(start)
        self.blocks: Iterator[bytes] = chain([self.start], blocks)

    def _read(self) -> Iterator[bytes]:
        while block := self.stream.read(BLOCK):
            if isinstance(block, str):
                raise TypeError("a log must be opened in binary mode, with 'rb'")
            self._bytes_read += len(block)
            yield block

    def _inflate(self, blocks: Iterable[bytes], kind: str) -> Iterator[bytes]:
        (part, damage), size = _decompressor(kind), 0
        for block in blocks:
            while True:
                if part.eof:
                    if not (block := block.lstrip(b"\0")):
                        break
                    part, _ = _decompressor(kind)
                try:
                    inflated = part.decompress(block, BLOCK)
                except damage as error:
                    raise InputError(f"the {kind} data is damaged: {error}") from None
                size += len(inflated)
                check_growth(kind, self._bytes_read, size)
                yield inflated
                # Only zlib hands back the input that it has not reached.
                block = part.unused_data if part.eof else getattr(part, "unconsumed_tail", b"")
                if not block and not inflated:
                    break
        self.cut_short |= not part.eof


def check_size(size: int) -> None:
    """Raise InputError if so many characters are too many to hold at once."""
    if size > LARGEST_DOCUMENT:
        raise InputError(
            f"one line or document is longer than the limit of {LARGEST_DOCUMENT:,} characters"
        )


def check_growth(kind: str, packed: int, unpacked: int) -> None:
    """Raise InputError for data that was made to fill the memory or the day."""
    if unpacked > max(LARGEST_DOCUMENT, MOST_GROWTH * packed):
        raise InputError(f"the {kind} data grows over {MOST_GROWTH} times; no log does")


def _decompressor(kind: str) -> tuple[Any, type[Exception]]:
    """Return a new one, and what it raises for damage."""
    try:
        if kind == "bzip2":
            import bz2

            return bz2.BZ2Decompressor(), OSError
        if kind == "xz":
            import lzma

            return lzma.LZMADecompressor(memlimit=_MOST_MEMORY), lzma.LZMAError
    except ImportError:
        raise InputError(f"this Python was built without {kind}; unpack the file first") from None
    return zlib.decompressobj(wbits=31), zlib.error
