"""Find the logs to review, and in each one the discards of the right seat."""

import os
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from mahjong_deficiency._logs.events import names_of
from mahjong_deficiency._logs.formats import Log, is_link, open_log
from mahjong_deficiency._review.results import Heading
from mahjong_deficiency._review.turns import Turn, turns
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.rules import Rules

# What lies beside logs in a folder, such as the pages and tables of earlier reviews.
_NEVER_LOGS = (".html", ".htm", ".csv", ".tsv", ".md", ".png", ".jpg", ".ini", ".db")
_LINK_SHOWN = 40


class Request(NamedTuple):
    """Whose discards to judge, by seat or by name, and how to read the logs."""

    seat: int | None = None
    player: str | None = None
    rules: Rules | None = None
    encoding: str | None = None


def find_logs(names: Iterable[str]) -> list[str]:
    """Return these names, with each folder replaced by the files in it and below it."""
    logs = []
    for name in names:
        found = list(_files_under(name)) if os.path.isdir(name) else [name]
        if not found:
            raise InputError(f"the folder {name} has no logs")
        logs += found
    return list(dict.fromkeys(logs))


def _files_under(folder: str) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise error

    for parent, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(files):
            if not name.startswith(".") and Path(name).suffix.lower() not in _NEVER_LOGS:
                yield os.path.join(parent, name)


def label_of(source: str) -> str:
    """Return what to call a log. A link holds its whole game, which is too long for a name."""
    if source == "-":
        return "standard input"
    return source[:_LINK_SHOWN] + "..." if is_link(source) else source


def read_rounds(source: str, request: Request) -> tuple[Heading, list[tuple[int, list[Turn]]]]:
    """Return what a log is, and for each round the seat and its turns."""
    with open_log(source, request.encoding) as log:
        found = _turns_by_seat(log, request)
    if not found:
        whom = repr(request.player) if request.seat is None else f"seat {request.seat}"
        raise InputError(f"the log has no discard by {whom}")
    groups = groupby(found, lambda pair: (pair[0], pair[1].round_number))
    rounds = [(seat, [turn for _, turn in pairs]) for (seat, _), pairs in groups]
    heading = Heading(
        log=label_of(source),
        format=log.format,
        rules=tuple(dict.fromkeys(turn.decision.rules.name for _, turn in found)),
        seats=tuple(sorted({seat for seat, _ in found})),
        players=tuple(dict.fromkeys(turn.player for _, turn in found if turn.player)),
        cut_short=log.cut_short,
        names_repeat=len({turn.decision.round for _, turn in found}) < len(rounds),
    )
    return heading, rounds


def _turns_by_seat(log: Log, request: Request) -> list[tuple[int, Turn]]:
    if request.seat is not None:
        return [(request.seat, turn) for turn in turns(log.events, request.seat, request.rules)]
    # In a file of several games, a player may change seats.
    events = list(log.events)
    tables = [names_of(event) for event in events if event["type"] == "start_game"]
    name, seats = _seats_of(request.player or "", tables)
    found = (
        (seat, turn)
        for seat in seats
        for turn in turns(events, seat, request.rules)
        if turn.player == name
    )
    return sorted(found, key=lambda pair: pair[1].round_number)


def _seats_of(player: str, tables: list[tuple[str, ...]]) -> tuple[str, list[int]]:
    """Return a player's name as the log has it, and each seat that it takes."""

    def folded(name: str) -> str:
        return normalize("NFKC", name).strip().casefold()

    names = list(dict.fromkeys(name for table in tables for name in table if name))
    if not names:
        raise InputError("the log names no players; choose one with --seat")
    alike = [player] if player in names else [one for one in names if folded(one) == folded(player)]
    if len(alike) != 1:
        listed = ", ".join(map(repr, names[:8])) + ", ..." * (len(names) > 8)
        raise InputError(f"no player is called {player!r}; the players are {listed}")
    name = alike[0]
    if any(table.count(name) > 1 for table in tables):
        raise InputError(f"more than one player is called {name!r}; choose one with --seat")
    return name, sorted({table.index(name) for table in tables if name in table})
