"""The audit command's positions. A source can name itself, and start again at any index."""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from typing import IO, Any

from mahjong_deficiency._files.lines import Line, read_lines
from mahjong_deficiency._files.records import Record, position_of, read_records
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.sampling import Sampler


class RandomSource:
    """Random positions, each from a seed of its own."""

    bad_rows = 0

    def __init__(
        self, size: int, seed: int, rules: Rules, colours: int | None, kb: tuple[int, int] | None
    ) -> None:
        self.size, self._seed, self._sampler = size, seed, Sampler(rules, colours, kb)
        self.settings: dict[str, Any] = {
            "random": size,
            "seed": seed,
            "colours": colours,
            "kb_size": kb and list(kb),
        }

    def positions(self, start: int) -> Iterator[tuple[int, Position]]:
        """Yield the numbered positions from `start` on."""
        for index in range(start, self.size):
            yield index, self._sampler.position(f"{self._seed}:{index}")


class FileSource:
    """The rows of a file, copied to `spool` first: a pipe has no digest until it is read."""

    def __init__(
        self, lines: Iterable[Line], spool: IO[bytes], rules: Rules, complain: Callable[[str], None]
    ) -> None:
        self._spool, self._rules, self._complain = spool, rules, complain
        digest = hashlib.sha256()
        for _, line in lines:
            spool.write(data := line.encode("utf-8", "surrogateescape"))
            digest.update(data)
        self.settings: dict[str, Any] = {"input_sha256": digest.hexdigest()}
        self.size, self.bad_rows = sum(1 for _ in self._records()), 0

    def _records(self) -> Iterator[Record]:
        self._spool.seek(0)
        return read_records(read_lines(self._spool, "utf-8"))[1]

    def positions(self, start: int) -> Iterator[tuple[int, Position]]:
        """Yield the numbered positions from `start` on, and report every bad row of the file."""
        for index, record in enumerate(self._records()):
            try:
                position = position_of(record, self._rules)
            except InputError as error:
                self._complain(f"line {record.line}: {error}")
                self.bad_rows += 1
            else:
                if index >= start:
                    yield index, position
