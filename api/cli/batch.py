"""``batch``: the deficiency of every row of a file."""

import os
from collections.abc import Iterator
from enum import StrEnum
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from mahjong_deficiency._files.lines import open_bytes, read_lines
from mahjong_deficiency._files.output import (
    CsvWriter,
    JsonLinesWriter,
    open_output,
    refuse_same_file,
)
from mahjong_deficiency._files.records import Record, position_of, read_records
from mahjong_deficiency.cli.options import Encoding, RulesName, Void, chosen_rules
from mahjong_deficiency.cli.terminal import FAILED_ROWS, complain, progress_bar
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.results import Deficiency, from_byte
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.solvers.sweep import engine

_ROWS_AT_ONCE = 1024


class _Format(StrEnum):
    CSV = "csv"
    JSONL = "jsonl"


def batch(
    file: Annotated[str, typer.Argument(metavar="FILE", help="The hands; - for standard input.")],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write here, not to standard output.")
    ] = None,
    output_format: Annotated[
        _Format | None,
        typer.Option("--format", help="What to write: csv, unless --out ends in .jsonl."),
    ] = None,
    rules: RulesName = "standard",
    void: Void = None,
    encoding: Encoding = None,
) -> None:
    """Add the exact deficiency to each row of a file.

    FILE has one hand a line, or is CSV, TSV or JSON Lines with a column hand and any of kb, seen,
    melds and rules. A bad row is reported, the rest are done, and the exit status is 1.

    \b
    Examples:
      mahjong-deficiency batch hands.csv --out results.csv
      echo 123m456p789s1122z | mahjong-deficiency batch - --format jsonl
    """
    default_rules, failures, rows = chosen_rules(rules, void), 0, 0
    out = None if out == Path("-") else out
    as_json = output_format is _Format.JSONL or (
        output_format is None and out is not None and out.suffix == ".jsonl"
    )
    with open_bytes(file) as source:
        refuse_same_file(source, out)
        size = os.fstat(source.fileno()).st_size if source.seekable() else None
        columns, records = read_records(read_lines(source, encoding))
        with open_output(out) as stream, progress_bar(size, wanted=not stream.isatty()) as report:
            writer = JsonLinesWriter(stream) if as_json else CsvWriter(stream, columns, complain)
            while chunk := list(islice(records, _ROWS_AT_ONCE)):
                for record, deficiency, error in _solve(chunk, default_rules):
                    writer.write(record.cells, deficiency, error)
                    if error:
                        complain(f"line {record.line}: {error}")
                        failures += 1
                rows += len(chunk)
                report(source.tell() if size else 0, rows)
    if not rows:
        complain("warning: the input has no rows")
    if failures:
        complain(f"{failures:,} of {rows:,} rows had errors")
        raise typer.Exit(FAILED_ROWS)


def _solve(
    records: list[Record], rules: Rules
) -> Iterator[tuple[Record, Deficiency | None, str | None]]:
    """Yield each record with its deficiency or its error."""
    positions, errors = [], {}
    for record in records:
        try:
            positions.append(position_of(record, rules))
        except InputError as error:
            errors[record.line] = str(error)
    answers = (from_byte(numbers[0]) for numbers, _ in engine.run(engine.Job.DEFICIENCY, positions))
    for record in records:
        yield record, None if record.line in errors else next(answers), errors.get(record.line)
