"""An analysis's discards or calls as rows and columns, the same in a terminal and on a page."""

from __future__ import annotations

import csv
import io
from collections import Counter
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from mahjong_deficiency._views.table import as_held
from mahjong_deficiency._views.words import TOO_FAR, join_tiles, needed_to_win, percent, split_tiles

if TYPE_CHECKING:
    from mahjong_deficiency._analysis.results import Analysis, Outlook
    from mahjong_deficiency.models.results import Target

#: In place of the figures of a choice that cannot win within the bound that all choices share.
BEYOND = "-"


class Column(NamedTuple):
    """A column of figures: its heading in full and for a narrow table, and how to fill it."""

    heading: str
    short: str
    cell: Callable[[Outlook], str]


class Row(NamedTuple):
    """A choice, with the tile that goes as the player sees it: 0m, if the only five is red."""

    outlook: Outlook
    action: str | None
    meld: str | None
    discard: str | None
    target: Target | None
    starred: bool = False
    keeps_red: bool = False


def rows(analysis: Analysis) -> list[Row]:
    """List the discards, or the calls."""
    held = Counter(split_tiles(analysis.hand))
    found = [_row(one, None, None, one.tile, held) for one in analysis.discards]
    shapes_only = analysis.situation is None and analysis.draws is not None
    for call in analysis.calls:
        meld, left = _melded(call.meld, analysis.offered or "", held)
        row = _row(call, call.action, meld, call.discard, left)
        is_starred = shapes_only and call.action != "pass" and needed_to_win(analysis.rules.name)
        found.append(row._replace(starred=bool(is_starred)))
    return found


def _melded(meld: str | None, offered: str, held: Counter[str]) -> tuple[str | None, Counter[str]]:
    """Return a call's meld, which takes the red five if it can, and the tiles that stay."""
    if meld is None:
        return None, held
    tiles = split_tiles(meld)
    tiles.remove(offered.replace("0", "5"))
    if held[red := f"0{meld[-1]}"] and (five := f"5{meld[-1]}") in tiles:
        tiles[tiles.index(five)] = red
    is_red = red in (*tiles, offered)
    return meld.replace("5", "0", is_red), held - Counter(tiles)


def _row(
    one: Outlook, action: str | None, meld: str | None, discard: str | None, held: Counter[str]
) -> Row:
    red = discard and discard.replace("5", "0")
    has_red = red != discard and red in held
    goes = red if has_red and discard not in held else discard
    target = as_held(one.target, (tile for tile in held if tile != goes))
    return Row(one, action, meld, goes, target, keeps_red=has_red and goes != red)


def columns(analysis: Analysis) -> list[Column]:
    """List the columns between a choice and its useful tiles."""
    live = Column("Live", "Live", lambda one: "?" if one.too_far else str(one.useful_count))
    if analysis.draws is None:
        return [Column("Deficiency", "Deficiency", _deficiency), live]

    def unless_beyond(cell: Callable[[Outlook], str]) -> Callable[[Outlook], str]:
        return lambda one: BEYOND if is_beyond(analysis, one) else cell(one)

    chances = [
        Column("Win", "Win", unless_beyond(lambda one: percent(one.win))),
        Column("Ready", "Ready", unless_beyond(lambda one: percent(one.ready))),
        Column("Deficiency", "Def", _deficiency),
        live,
    ]
    if analysis.situation is not None:
        return [Column("Points", "Points", unless_beyond(lambda one: points(one.points))), *chances]
    return [
        *chances,
        Column("Improving", "Improving", lambda one: str(sum(one.improving.values()))),
    ]


def is_beyond(analysis: Analysis, one: Outlook) -> bool:
    """Tell whether the search was made, and this choice cannot win within its bound."""
    choices: tuple[Outlook, ...] = analysis.discards or analysis.calls
    searched = any(other.win is not None and other.deficiency > 0 for other in choices)
    return analysis.situation is not None and one.win is None and not one.too_far and searched


def shape_is_nearer(one: Outlook) -> bool:
    """Tell whether a winning shape is nearer than a legal win."""
    return one.too_far or one.shape_deficiency < one.deficiency


def _deficiency(one: Outlook) -> str:
    legal = "?" if one.too_far else str(one.deficiency)
    return f"{legal} ({one.shape_deficiency})" if shape_is_nearer(one) else legal


def points(worth: float | None) -> str:
    """Write points: whole from 100 up, and to three figures below.

    >>> [points(worth) for worth in (4913.5001, 32.0, 1.234, 0.0004, 0, None)]
    ['4,914', '32', '1.23', '<0.001', '0', 'too far']
    """
    if worth is None:
        return TOO_FAR
    if worth >= 100:
        return f"{worth:,.0f}" if worth < 1e9 else f"{worth:.2e}"
    return "<0.001" if 0 < worth < 0.001 else f"{round(worth, 4):.3g}"


def score(target: Target | None) -> str:
    """Say what a target is worth, and why.

    >>> from mahjong_deficiency import Form, Target
    >>> score(Target(Form.MELDS, (), ("tanyao", "dora"), 2000))
    '2,000 points: tanyao, dora'
    """
    if target is None or target.points is None:
        return ""
    worth = f"{points(target.points)} point{'s' * (target.points != 1)}"
    return f"{worth}: {', '.join(target.yaku)}" if target.yaku else worth


def as_delimited(analysis: Analysis, delimiter: str) -> str:
    """Return a row for each choice, or else for the hand, with the plain values of its JSON."""
    whole = analysis.to_dict()
    records = []
    for one in whole["discards"] or whole["calls"] or [whole]:
        plain = {key: value for key, value in one.items() if not isinstance(value, dict | list)}
        plain = {key: plain[key] for key in plain if key not in ("target", "situation")}
        records.append(plain | {"useful": join_tiles(one["useful"])})
    text = io.StringIO()
    writer = csv.DictWriter(text, records[0], delimiter=delimiter, lineterminator="\n")
    writer.writeheader()
    writer.writerows(records)
    return text.getvalue().removesuffix("\n")
