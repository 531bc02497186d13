"""Write results as CSV or JSON Lines, without harm to the input, a spreadsheet or a terminal."""

import csv
import json
import os
import re
import shutil
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, TextIO

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.results import Deficiency, to_json

_ADDED = ("deficiency", "shanten", "error")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_HARMLESS = re.compile(r"\s*(?:-|[+-]?[0-9]*\.?[0-9]+)\s*")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Escape the characters that a terminal would obey."""
    return _CONTROL.sub(lambda char: repr(char[0])[1:-1], text)


def refuse_same_file(source: IO[bytes], out: Path | None) -> None:
    """Raise InputError if writing to `out`, or to standard output for None, would hit the input."""
    try:
        read = os.fstat(source.fileno())
        written = out.stat() if out else os.fstat(sys.stdout.fileno())
    except OSError:
        return
    if stat.S_ISREG(read.st_mode) and os.path.samestat(read, written):
        raise InputError(f"{out or 'standard output'} is the input file; write somewhere else")


@contextmanager
def open_output(out: Path | None) -> Iterator[TextIO]:
    """Open UTF-8 output. A file is replaced only once the new one is whole."""
    text: dict[str, Any] = {"encoding": "utf-8", "errors": "replace", "newline": ""}
    if out is None or (out.exists() and not out.is_file()):
        with open(out or sys.stdout.fileno(), "w", closefd=out is not None, **text) as stream:
            yield stream
        return
    out = out.resolve()
    if not out.parent.is_dir():
        raise InputError(f"cannot write {out}: there is no folder {out.parent}")
    partial = out.with_name(f".{out.name[:100]}.{os.getpid()}.part")
    try:
        with partial.open("w", **text) as stream:
            if out.exists():
                shutil.copymode(out, partial)
            yield stream
        partial.replace(out)
    finally:
        partial.unlink(missing_ok=True)


def _kept_name(name: str, names: Any) -> str:
    """Rename an input column that has the name of a result."""
    if name in _ADDED:
        while (name := f"input_{name}") in names:
            pass
    return name


class JsonLinesWriter:
    """Writes each row's own keys, then the results, with null for incompletable."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(
        self, cells: dict[str, Any], deficiency: Deficiency | None, error: str | None
    ) -> None:
        row = {_kept_name(name, cells): value for name, value in cells.items()}
        number = None if deficiency is None else to_json(deficiency)
        row |= {"deficiency": number, "shanten": None if number is None else number - 1}
        line = json.dumps(row | {"error": error}, ensure_ascii=self._stream.isatty())
        self._stream.write(line + "\n")


class CsvWriter:
    """Writes fixed columns, then the results, with ``inf`` for incompletable."""

    def __init__(self, stream: TextIO, columns: list[str], warn: Callable[[str], None]) -> None:
        self._columns, self._warn = dict.fromkeys(columns), warn
        self._on_terminal, self._has_warned = stream.isatty(), False
        # With its default ending, the writer quotes a cell that has either CR or LF.
        self._writer = csv.writer(_UnixEndings(stream))
        self._writer.writerow([*(self._cell(_kept_name(c, columns)) for c in columns), *_ADDED])

    def write(
        self, cells: dict[str, Any], deficiency: Deficiency | None, error: str | None
    ) -> None:
        if not self._has_warned and (late := cells.keys() - self._columns.keys()):
            self._has_warned = True
            self._warn(f"the key {min(late)!r} came too late for a column; --format jsonl keeps it")
        results = (
            ("", "", self._cell(error)) if deficiency is None else (deficiency, deficiency - 1, "")
        )
        self._writer.writerow([*(self._cell(cells.get(name)) for name in self._columns), *results])

    def _cell(self, value: Any) -> str:
        if value is None:
            return ""
        text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
        if _FORMULA.match(text) and not _HARMLESS.fullmatch(text):
            text = "'" + text
        return printable(text) if self._on_terminal else text


class _UnixEndings:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, row: str) -> int:
        return self._stream.write(row[:-2] + "\n")
