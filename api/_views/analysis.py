"""Lay an analysis out for a terminal of 80 columns, or for a notebook."""

from __future__ import annotations

import html
import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING

from mahjong_deficiency._views.columns import align
from mahjong_deficiency.models.results import INCOMPLETABLE
from mahjong_deficiency.models.rules import Form
from mahjong_deficiency.models.tiles import NAMES, spell

if TYPE_CHECKING:
    from mahjong_deficiency._analysis.results import Analysis, Outlook

_WIDTH = 80
_LABEL = 12


def as_text(analysis: Analysis) -> str:
    """Return the facts, and under them the table of choices if there is one."""
    lines = [
        textwrap.fill(
            fact, _WIDTH, initial_indent=label.ljust(_LABEL), subsequent_indent=" " * _LABEL
        )
        for label, fact in _facts(analysis)
    ]
    if choices := _choices(analysis):
        lines += ["", *align(choices, "<" * (len(choices[0]) - 3) + ">><")]
    return "\n".join(lines)


def as_html(analysis: Analysis) -> str:
    """Return the same as HTML tables."""

    def cell(tag: str, text: str) -> str:
        return f'<{tag} style="text-align:left">{html.escape(text)}</{tag}>'

    facts = [cell("th", label) + cell("td", fact) for label, fact in _facts(analysis)]
    choices = [
        "".join(cell("td" if place else "th", text) for text in row)
        for place, row in enumerate(_choices(analysis))
    ]
    tables = ("</tr><tr>".join(rows) for rows in (facts, choices) if rows)
    return "".join(f"<table><tr>{rows}</tr></table>" for rows in tables)


def _facts(analysis: Analysis) -> Iterator[tuple[str, str]]:
    yield "Hand", " ".join([analysis.hand, *(f"[{meld}]" for meld in analysis.melds)])
    void = analysis.rules.void
    yield "Rules", analysis.rules.name + (f", void in {void}" if void else "")
    yield "Deficiency", _verdict(analysis)
    if target := analysis.target:
        form = "" if target.form is Form.MELDS else f" ({target.form.replace('_', ' ')})"
        yield "Target", f"{target}{form}"
    for label, tiles in (("Draw", analysis.draw), ("Drop", analysis.drop)):
        if tiles:
            yield label, " ".join(tiles)
    if analysis.useful:
        tiles_left = " ".join(f"{tile}({left})" for tile, left in analysis.useful.items())
        label = "Waits" if analysis.deficiency == 1 else "Useful"
        yield label, f"{analysis.useful_count} live: {tiles_left}"
    if analysis.dead:
        yield "Dead", spell(map(NAMES.index, analysis.dead))
    if analysis.offered:
        yield "Offered", analysis.offered


def _verdict(analysis: Analysis) -> str:
    if analysis.deficiency == INCOMPLETABLE:
        verdict = "inf (incompletable)"
    else:
        state = {0: "complete, ", 1: "ready, "}.get(int(analysis.deficiency), "")
        verdict = f"{analysis.deficiency} ({state}shanten {analysis.shanten})"
    if analysis.blind_deficiency != analysis.deficiency:
        verdict += f"; it would be {analysis.blind_deficiency} if nothing were gone"
    return verdict


def _choices(analysis: Analysis) -> list[list[str]]:
    figures = ["Deficiency", "Live", "Useful tiles"]
    if analysis.discards:
        return [["Discard", *figures], *([one.tile, *_figures(one)] for one in analysis.discards)]
    rows = [
        [f"{call.action} {call.meld or ''}".strip(), call.discard or "-", *_figures(call)]
        for call in analysis.calls
    ]
    return [["Call", "Discard", *figures], *rows] if rows else []


def _figures(outlook: Outlook) -> list[str]:
    tiles = spell(map(NAMES.index, outlook.useful))
    return [str(outlook.deficiency), str(outlook.useful_count), tiles]
