"""Write rows as CSV, TSV or JSON, so that their text stays text in a spreadsheet or a terminal."""

import csv
import json
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from types import SimpleNamespace
from typing import Any, TextIO, TypeAlias

from mahjong_deficiency._files.output import open_output, printable

#: JSON values by column. Infinity is allowed too: it is ``inf`` in a table, and null in JSON.
Row: TypeAlias = Mapping[str, Any]

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_HARMLESS = re.compile(r"\s*(?:[-－]|[+-]?[0-9]*\.?[0-9]+)\s*")


class Format(StrEnum):
    """A way to write rows. Each member equals its usual suffix."""

    CSV = "csv"
    TSV = "tsv"
    JSONL = "jsonl"
    JSON = "json"


_SUFFIXES = {f".{one}": one for one in Format} | {".tab": Format.TSV, ".ndjson": Format.JSONL}


def suffix_of(out: Path | None) -> str:
    """Return a name's suffix in lower case, looking past ``.gz``.

    >>> suffix_of(Path("hands.JSONL.gz"))
    '.jsonl'
    """
    return Path(out.name.lower().removesuffix(".gz")).suffix if out else ""


def format_of(out: Path | None) -> Format | None:
    """Return the format that a file's name asks for, if it asks for one."""
    return _SUFFIXES.get(suffix_of(out))


class Writer(ABC):
    """Takes rows, and writes them in one format."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self.on_terminal = stream, stream.isatty()

    def write(self, row: Row) -> None:
        """Write one row."""
        self.write_all([row])

    @abstractmethod
    def write_all(self, rows: Sequence[Row]) -> None:
        """Write some rows, which is faster than one at a time."""


@contextmanager
def open_writer(
    out: Path | None,
    columns: Iterable[str],
    chosen: str | None = None,
    warn: Callable[[str], None] | None = None,
) -> Iterator[Writer]:
    """Open `out` for rows: in the `chosen` format, or else that of its name, or else CSV.

    A table has `columns` alone, and `warn` is told of the first key that this loses. JSON has each
    row's own keys.
    """
    kind = Format(chosen or format_of(out) or Format.CSV)
    with open_output(out) as stream:
        if kind is Format.JSONL:
            yield _JsonLines(stream)
        elif kind is Format.JSON:
            yield (array := _JsonArray(stream))
            array.finish()
        else:
            yield _Table(stream, columns, "\t" if kind is Format.TSV else ",", warn)


class _JsonLines(Writer):
    def __init__(self, stream: TextIO) -> None:
        super().__init__(stream)
        self._encode = json.JSONEncoder(ensure_ascii=self.on_terminal).encode

    def write_all(self, rows: Sequence[Row]) -> None:
        self._stream.write("".join([self._object(row) + "\n" for row in rows]))

    def _object(self, row: Row) -> str:
        if math.inf in row.values():
            row = {key: None if value == math.inf else value for key, value in row.items()}
        return self._encode(row)


class _JsonArray(_JsonLines):
    _is_begun = False

    def write_all(self, rows: Sequence[Row]) -> None:
        for row in rows:
            self._stream.write((",\n" if self._is_begun else "[\n") + self._object(row))
            self._is_begun = True

    def finish(self) -> None:
        self._stream.write("\n]\n" if self._is_begun else "[]\n")


class _Table(Writer):
    def __init__(
        self,
        stream: TextIO,
        columns: Iterable[str],
        delimiter: str,
        warn: Callable[[str], None] | None,
    ) -> None:
        super().__init__(stream)
        self._columns, self._delimiter, self._warn = list(columns), delimiter, warn
        self._write_cells([map(self._cell, self._columns)])

    def write_all(self, rows: Sequence[Row]) -> None:
        if self._warn and (late := set().union(*rows).difference(self._columns)):
            self._warn(f"the key {min(late)!r} came too late for a column; --format jsonl keeps it")
            self._warn = None
        columns = [self._column([row.get(name) for row in rows]) for name in self._columns]
        self._write_cells(zip(*columns, strict=True))

    def _write_cells(self, rows: Iterable[Iterable[object]]) -> None:
        # With its default ending, which is cut off, csv quotes a cell that has either CR or LF.
        lines: list[str] = []
        csv.writer(SimpleNamespace(write=lines.append), delimiter=self._delimiter).writerows(rows)
        self._stream.write("".join([line[:-2] + "\n" for line in lines]))

    def _column(self, values: list[Any]) -> list[Any]:
        """Make cells of values. Most need no look: csv spells numbers and None as we do."""
        if self.on_terminal:
            return list(map(self._cell, values))
        return [
            value
            if value is None or type(value) is int or (type(value) is str and value[:1].isalnum())
            else self._cell(value)
            for value in values
        ]

    def _cell(self, value: Any) -> str:
        if value is None:
            return ""
        if isinstance(value, float) and value != -math.inf:
            return str(value)
        text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
        if _FORMULA.match(text) and not _HARMLESS.fullmatch(text):
            text = "'" + text
        return printable(text) if self.on_terminal else text
