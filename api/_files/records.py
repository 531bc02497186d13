"""Read positions from one hand a line, CSV, TSV or JSON Lines."""

import csv
import json
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from mahjong_deficiency._files.lines import DAMAGE, Line
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.notation import fold_name, read_text
from mahjong_deficiency.models.position import Position, read_position
from mahjong_deficiency.models.rules import Rules, read_rules

_KNOWN = ("hand", "kb", "seen", "melds", "rules")
_DELIMITERS = "\t,;|"
_FENCE = re.compile(r"```\w*\s*")  # Around text pasted from Markdown.
_LINES_ABOVE_HEADER = 100
_RECORDS_FOR_COLUMNS = 1000
_DAMAGED = "the line has bytes that its encoding does not allow; try --encoding"


class Record(NamedTuple):
    """One row: its first line, its cells by column, and what is wrong with its form."""

    line: int
    cells: dict[str, Any]
    error: str | None = None


def read_records(lines: Iterator[Line]) -> tuple[list[str], Iterator[Record]]:
    """Tell the format from the first lines, and return the columns and the rows."""
    lines = (line for line in lines if not _FENCE.fullmatch(line[1]))
    above: list[Line] = []
    for number, line in islice(lines, _LINES_ABOVE_HEADER):
        if header := _header(line):
            delimiter, columns = header
            return columns, _delimited(lines, delimiter, columns)
        above.append((number, line))
        if line.lstrip().startswith("{"):
            _refuse_other_formats(above[:-1])
            records = _json_lines(_without_comments(chain(above, lines)))
            first = list(islice(records, _RECORDS_FOR_COLUMNS))
            columns = list(dict.fromkeys(key for record in first for key in record.cells))
            return columns, chain(first, records)
        if _has_tiles(line):
            break
    _refuse_other_formats(above)
    return ["hand"], _delimited(_without_comments(chain(above, lines)), "\t", ["hand"])


def position_of(record: Record, rules: Rules) -> Position:
    """Return a row's position. `rules` serves where the row names none, and lends its void."""
    if record.error:
        raise InputError(record.error)
    given = {name: _as_text(record.cells.get(name)) for name in _KNOWN}
    if given["hand"] is None:
        raise InputError("the row has no hand")
    try:
        if given["rules"] is not None:
            named = read_rules(given["rules"])
            rules = named.with_void(rules.void) if named.lacks_suit and rules.void else named
        melds = () if given["melds"] is None else given["melds"]
        return read_position(
            given["hand"], given["kb"], seen=given["seen"], melds=melds, rules=rules
        )
    except TypeError as error:
        raise InputError(str(error)) from None


def _without_comments(lines: Iterable[Line]) -> Iterator[Line]:
    return (line for line in lines if not line[1].lstrip().startswith(("#", "//")))


def _as_text(value: Any) -> Any:
    """Return None for an empty cell, and a JSON number as the digits that it once was."""
    if isinstance(value, str):
        return value.strip() or None
    return str(value) if type(value) in (int, float) else value


def _column_name(name: str) -> str:
    return folded if (folded := fold_name(name)) in _KNOWN else name.strip()


def _split(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def _header(line: str) -> tuple[str, list[str]] | None:
    """Return the delimiter and the columns, if this line names a column ``hand``."""
    for delimiter in _DELIMITERS:
        names = [_column_name(name) for name in _split(line, delimiter)]
        if "hand" not in names:
            continue
        while not names[-1]:
            names.pop()
        columns: list[str] = []
        for place, name in enumerate(names, 1):
            if name in _KNOWN and name in columns:
                raise InputError(f"the header has two columns named {name!r}")
            columns.append(name if name and name not in columns else f"{name or 'column'}_{place}")
        return delimiter, columns
    return None


def _has_tiles(line: str) -> bool:
    try:
        return len(read_text(line, "").kinds) >= 4
    except InputError:
        return False


def _refuse_other_formats(lines: list[Line]) -> None:
    """Name a wrong kind of file once, rather than report every row of it."""
    for number, line in _without_comments(lines):
        if line.replace(" ", "").strip() == "[" or line.replace(" ", "").startswith("[{"):
            raise InputError("this is a JSON array; JSON Lines has one object on each line")
        for delimiter in _DELIMITERS:
            if {_column_name(name) for name in _split(line, delimiter)} & set(_KNOWN):
                raise InputError(f"line {number} is a header with no column named 'hand'")


def _delimited(lines: Iterator[Line], delimiter: str, columns: list[str]) -> Iterator[Record]:
    taken: list[Line] = []
    again: deque[Line] = deque()

    def feed() -> Iterator[str]:
        while line := again.popleft() if again else next(lines, None):
            taken.append(line)
            yield line[1]

    while True:
        try:
            for cells in csv.reader(
                feed(), delimiter=delimiter, skipinitialspace=True, strict=True
            ):
                number = taken[0][0]
                taken.clear()
                if any(map(str.strip, cells)):
                    yield _record(number, cells, columns)
            return
        except csv.Error:
            # A stray quote swallows the lines after it, so they are read again.
            number, line = taken[0]
            again.extendleft(reversed(taken[1:]))
            taken.clear()
            record = _record(number, _split(line, delimiter), columns)
            is_closed = line.count('"') % 2 == 0
            yield record if is_closed else record._replace(error="a quote is never closed")


def _record(line: int, cells: list[str], columns: list[str]) -> Record:
    error, cells = None, [cell.strip() for cell in cells]
    if any(cells[len(columns) :]):
        error = (
            f"the row has {len(cells)} cells, but the columns are {', '.join(columns)!r}; "
            "quote a cell that has the delimiter in it"
        )
    elif DAMAGE in "".join(cells):
        error = _DAMAGED
    return Record(line, dict(zip(columns, chain(cells, [""] * len(columns)), strict=False)), error)


def _json_lines(lines: Iterable[Line]) -> Iterator[Record]:
    for number, line in lines:
        if not line.strip():
            continue
        try:
            fields = json.loads(line, parse_constant=str)
        except (ValueError, RecursionError) as error:
            yield Record(number, {}, f"not valid JSON: {getattr(error, 'msg', 'it is too large')}")
            continue
        if not isinstance(fields, dict):
            yield Record(number, {}, "not a JSON object")
        elif len(cells := {_column_name(key): fields[key] for key in fields}) < len(fields):
            yield Record(number, fields, "two keys differ only in case or spaces")
        else:
            yield Record(number, cells, _DAMAGED if DAMAGE in line else None)
