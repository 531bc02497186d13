"""Add the exact deficiency to each row of a file, in constant memory."""

import os
from collections.abc import Callable, Collection
from itertools import islice
from pathlib import Path
from typing import Any

from mahjong_deficiency._files.columns import Record
from mahjong_deficiency._files.lines import open_bytes, read_lines
from mahjong_deficiency._files.output import refuse_same_file
from mahjong_deficiency._files.progress import Progress
from mahjong_deficiency._files.records import position_of, read_records
from mahjong_deficiency._files.writers import open_writer
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.results import from_byte
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.solvers.sweep import engine

_ROWS_AT_ONCE = 1024
_ADDED = ("deficiency", "shanten", "error")
_RESULTS = [
    {"deficiency": number, "shanten": number - 1, "error": None}
    for number in map(from_byte, range(256))
]


def solve_file(
    file: str,
    out: Path | None,
    *,
    output_format: str | None,
    rules: Rules,
    encoding: str | None,
    complain: Callable[[str], None],
    progress: Progress,
) -> int:
    """Write each row of `file` to `out` with its result, and return how many rows were bad."""
    rows = failures = 0
    with open_bytes(file) as source:
        refuse_same_file(source, out)
        size = os.fstat(source.fileno()).st_size if source.seekable() else None
        lines = read_lines(source, encoding, complain, cut_arrays=True)
        columns, records = read_records(lines, complain)
        header = [*(_kept_name(name, columns) for name in columns), *_ADDED]
        with (
            open_writer(out, header, output_format, complain) as writer,
            progress(size, wanted=not writer.on_terminal) as report,
        ):
            while chunk := list(islice(records, _ROWS_AT_ONCE)):
                solved = list(map(_row, chunk, answers := solve_records(chunk, rules)))
                for record, answer in zip(chunk, answers, strict=True):
                    if isinstance(answer, str):
                        complain(f"{record.place}: {answer}")
                        failures += 1
                writer.write_all(solved)
                rows += len(chunk)
                report(source.tell() if size else 0, rows)
    if not rows:
        complain("warning: the input has no rows")
    if failures:
        complain(f"{failures:,} of {rows:,} rows had errors")
    return failures


def solve_records(records: list[Record], rules: Rules) -> list[int | str]:
    """Return each record's deficiency as a byte, or its error."""
    positions, errors = [], {}
    for place, record in enumerate(records):
        try:
            positions.append(position_of(record, rules))
        except InputError as error:
            errors[place] = str(error)
    answers = (numbers[0] for numbers, _ in engine.run(engine.Job.DEFICIENCY, positions))
    return [errors[place] if place in errors else next(answers) for place in range(len(records))]


def _row(record: Record, answer: int | str) -> dict[str, Any]:
    cells = record.cells
    if not cells.keys().isdisjoint(_ADDED):
        cells = {_kept_name(name, cells): value for name, value in cells.items()}
    if isinstance(answer, str):
        return cells | {"deficiency": None, "shanten": None, "error": answer}
    return cells | _RESULTS[answer]


def _kept_name(name: str, names: Collection[str]) -> str:
    """Rename an input column that has the name of a result."""
    if name in _ADDED:
        while (name := f"input_{name}") in names:
            pass
    return name
