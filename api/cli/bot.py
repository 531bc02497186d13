"""The ``bot`` command."""

import json
import sys
from enum import StrEnum
from typing import Annotated

import typer

from mahjong_deficiency.cli.terminal import FAILED_ROWS, complain
from mahjong_deficiency.mjai import Bot
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.rules import RULE_SETS


class NorthType(StrEnum):
    """The two names that three-player tables have for one move."""

    KITA = "kita"
    NUKIDORA = "nukidora"


def bot(
    seat: Annotated[
        int, typer.Option("--seat", metavar="N", help="The bot's actor number, from 0 to 3.")
    ],
    rules: Annotated[
        str | None,
        typer.Option(
            "--rules",
            metavar="NAME",
            help=f"One of {', '.join(RULE_SETS)}. Without it, the deal tells.",
        ),
    ] = None,
    effort: Annotated[
        float,
        typer.Option("--effort", metavar="X", help="Scales the limit on each search's work."),
    ] = 1.0,
    north: Annotated[
        NorthType, typer.Option("--north", help="What the table calls setting a North aside.")
    ] = NorthType.KITA,
    only_decisions: Annotated[
        bool,
        typer.Option(
            "--only-decisions", help="As Mortal does, print nothing where there is no choice."
        ),
    ] = False,
) -> None:
    """Play mjai on standard input and output, for expected points and with no defence.

    Each line is an event, or an array of events as mjai.app sends them, and gets one line in
    answer. A bad line gets an error on standard error and the answer "none". The bot then sits out
    the round, and ends with status 1.

    \b
    Example:
      mahjong-deficiency bot --seat 0 --effort 0.1
    """
    player = Bot(seat, rules, effort)
    player.north_type = north.value
    if sys.stdin is None:
        raise InputError("standard input is closed")
    if sys.stdin.isatty():
        complain("Waiting for mjai events, a line at a time. Ctrl-D ends.")
    has_failed = False
    for number, line in enumerate(sys.stdin.buffer, 1):
        if not line.strip():
            continue
        try:
            action = player._react(line)
        except InputError as error:
            complain(f"error: line {number}: {error}")
            action, has_failed = None, True
        if action or not only_decisions:
            print(json.dumps(action or {"type": "none"}, separators=(",", ":")), flush=True)
    if has_failed:
        raise typer.Exit(FAILED_ROWS)
