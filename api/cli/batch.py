"""``batch``: the deficiency of every row of a file."""

from pathlib import Path
from typing import Annotated

import typer

from mahjong_deficiency._batch.file import solve_file
from mahjong_deficiency._files.writers import Format, suffix_of
from mahjong_deficiency._views import PAGE_SUFFIXES
from mahjong_deficiency.cli.options import (
    Encoding,
    RulesName,
    StandIn,
    Void,
    Wild,
    WildCopies,
    chosen_rules,
    out_option,
)
from mahjong_deficiency.cli.terminal import FAILED_ROWS, complain, progress_bar


def batch(
    file: Annotated[str, typer.Argument(metavar="FILE", help="The hands; - for standard input.")],
    out: Annotated[
        Path | None, out_option("Write here, not to standard output; .gz packs it.")
    ] = None,
    output_format: Annotated[
        Format | None,
        typer.Option("--format", help="What to write: as the name of --out ends, or else csv."),
    ] = None,
    rules: RulesName = "standard",
    void: Void = None,
    wild: Wild = None,
    wild_copies: WildCopies = None,
    stand_in: StandIn = None,
    encoding: Encoding = None,
) -> None:
    """Add the exact deficiency to each row of a file.

    FILE has one hand a line, or is CSV, TSV or JSON with a column hand and any of kb, seen, melds,
    rules, void and wild. The options stand for empty cells. A bad row is reported, the rest are
    done, and the exit status is 1.

    \b
    Examples:
      mahjong-deficiency batch hands.csv --out results.csv
      echo 123m456p789s1122z | mahjong-deficiency batch - --format jsonl
    """
    if not output_format and (suffix := suffix_of(out)) in PAGE_SUFFIXES:
        complain(f"warning: batch writes no page, so this is CSV, though its name ends in {suffix}")
    bad_rows = solve_file(
        file,
        out,
        output_format=output_format,
        rules=chosen_rules(rules, void, wild, wild_copies, stand_in, for_rows=True),
        wild=wild,
        encoding=encoding,
        complain=complain,
        progress=progress_bar,
    )
    if bad_rows:
        raise typer.Exit(FAILED_ROWS)
