"""The audit command's positions. A source can name itself, and start again at any index."""

import hashlib
import io
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import IO, Any

from mahjong_deficiency._audit.findings import Finding
from mahjong_deficiency._files.encoding import CANDIDATES
from mahjong_deficiency._files.lines import Line, Warn, read_lines
from mahjong_deficiency._files.records import has_jokers, position_of, read_records
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.sampling import Sampler
from mahjong_deficiency.models.tiles import spell_counts


class RandomSource:
    """Random positions, each from a seed of its own."""

    bad_rows = 0

    def __init__(
        self, size: int, seed: int, rules: Rules, colours: int | None, kb: tuple[int, int] | None
    ) -> None:
        self.size, self._seed, self._sampler = size, seed, Sampler(rules, colours, kb)
        self.has_jokers = bool(rules.wild)
        self.settings: dict[str, Any] = {
            "random": size,
            "seed": seed,
            "colours": colours,
            "kb_size": kb and list(kb),
        }

    def has_digest(self, digest: object) -> bool:
        """Random positions have none."""
        return False

    def positions(self, last: Finding | None) -> Iterator[tuple[int, Position]]:
        """Yield the numbered positions after the `last` that is done."""
        for index in range(last.index + 1 if last else 0, self.size):
            yield index, self._sampler.position(f"{self._seed}:{index}")


class FileSource:
    """The rows of a file, copied to `spool` first: a pipe has no digest until it is read."""

    def __init__(
        self,
        stream: IO[bytes],
        spool: IO[bytes],
        encoding: str | None,
        rules: Rules,
        wild: str | None,
        warn: Warn,
    ) -> None:
        self._spool, self._encoding, self._warn = spool, encoding, warn
        self._rules, self._wild = rules, wild
        copied = io.BufferedReader(_Copied(stream, spool))
        digest = hashlib.sha256()
        lines = _digested(read_lines(copied, encoding, warn, cut_arrays=True), digest.update)
        self.size, self.bad_rows, self.has_jokers = 0, 0, False
        for record in read_records(lines, warn)[1]:
            self.size += 1
            self.has_jokers = self.has_jokers or has_jokers(record, rules, wild)
        self.settings: dict[str, Any] = {"input_sha256": digest.hexdigest()}

    def has_digest(self, digest: object) -> bool:
        """Whether the bytes have this digest in some encoding: an audit may begin on a guess."""
        for encoding in CANDIDATES:
            other = hashlib.sha256()
            with suppress(InputError):
                for _ in _digested(self._lines(encoding), other.update):
                    pass
            if other.hexdigest() == digest:
                return True
        return False

    def positions(self, last: Finding | None) -> Iterator[tuple[int, Position]]:
        """Yield the numbered positions after the `last` that is done, and report every bad row."""
        for index, record in enumerate(read_records(self._lines(self._encoding))[1]):
            try:
                position = position_of(record, self._rules, self._wild)
            except InputError as error:
                self._warn(f"{record.place}: {error}")
                self.bad_rows += 1
                continue
            if last is None or index > last.index:
                yield index, position
            elif index == last.index and (change := _change(last, position)):
                self._warn(
                    f"warning: {record.place} {change}: the input was read differently then, "
                    "and --overwrite would audit it all again"
                )

    def _lines(self, encoding: str | None) -> Iterator[Line]:
        self._spool.seek(0)
        return read_lines(self._spool, encoding, cut_arrays=True)


def _change(stored: Finding, position: Position) -> str | None:
    """Say how a row now differs from its finding. Earlier releases knew fewer columns."""
    for what, now, then in (
        ("", spell_counts(position.hand), stored.hand),
        ("void ", position.rules.void, stored.void),
        ("wild ", position.rules.wild, stored.wild),
    ):
        if now != then:
            return f"is {what}{now or '-'}, but was audited as {what}{then or '-'}"
    return None


class _Copied(io.RawIOBase):
    """A stream that copies what is read from it."""

    def __init__(self, stream: Any, copy: IO[bytes]) -> None:
        self._stream, self._copy = stream, copy

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._copy.write(buffer[: self._stream.readinto1(buffer)])


def _digested(lines: Iterable[Line], update: Callable[[bytes], None]) -> Iterator[Line]:
    for line in lines:
        update(line[1].encode("utf-8", "surrogateescape"))
        yield line
