"""Lay an analysis out for a terminal of 80 columns, a notebook, or a page of its own."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from mahjong_deficiency._views.columns import fit, labelled, paragraph
from mahjong_deficiency._views.words import TOO_FAR, count, join_tiles, needed_to_win, percent
from mahjong_deficiency.models.results import INCOMPLETABLE
from mahjong_deficiency.models.rules import Form

if TYPE_CHECKING:
    from mahjong_deficiency._analysis.results import Analysis, Outlook


def as_text(analysis: Analysis, *, for_command: bool = False) -> str:
    """Return the facts, and under them the table of choices if there is one."""
    lines = labelled(_facts(analysis))
    if choices := _choices(analysis):
        names = 1 if analysis.discards else 2
        lines += ["", *fit(choices, "<" * names + ">" * (len(choices[0]) - names - 1) + "<")]
    if notes := list(_notes(analysis, for_command)):
        lines += ["", *map(paragraph, notes)]
    return "\n".join(lines)


def as_html(analysis: Analysis) -> str:
    """Return the same with pictures of the tiles, to stand among other things on a page."""
    return _render("analysis.html", analysis, for_command=False)


def as_page(analysis: Analysis) -> str:
    """Return the same as a page that needs no other file."""
    return _render("hand.html", analysis, for_command=True)


def _render(template: str, analysis: Analysis, *, for_command: bool) -> str:
    from mahjong_deficiency._views.html import render

    return render(
        template,
        analysis=analysis,
        facts=dict(_facts(analysis)),
        form=_form(analysis),
        notes=list(_notes(analysis, for_command)),
        starred=[call for call in analysis.calls if _is_starred(analysis, call.action)],
    )


def _facts(analysis: Analysis) -> Iterator[tuple[str, str]]:
    yield "Hand", " ".join([analysis.hand, *(f"[{meld}]" for meld in analysis.melds)])
    void = analysis.rules.void
    yield "Rules", analysis.rules.name + (f", void in {void}" if void else "")
    yield "Deficiency", _verdict(analysis)
    if analysis.target:
        yield "Target", f"{analysis.target}{_form(analysis)}"
    for label, tiles in (("Draw", analysis.draw), ("Drop", analysis.drop)):
        if tiles:
            yield label, " ".join(tiles)
    if analysis.useful:
        yield "Waits" if analysis.deficiency == 1 else "Useful", _live(analysis.useful)
    if analysis.improving and analysis.draws is not None and not analysis.discards:
        yield "Improving", _live(analysis.improving)
    if analysis.dead:
        yield "Dead", join_tiles(analysis.dead)
    if analysis.offered:
        yield "Offered", analysis.offered
    if analysis.draws is not None:
        detours = count(analysis.detours or 0, "detour")
        yield "Chances", f"within {count(analysis.draws, 'draw')}, with {detours}"
        if not analysis.discards:
            yield "Win", percent(analysis.win)
            yield "Ready", percent(analysis.ready)


def _verdict(analysis: Analysis) -> str:
    if analysis.deficiency == INCOMPLETABLE:
        verdict = "inf (incompletable)"
    else:
        state = {0: "complete, ", 1: "ready, "}.get(int(analysis.deficiency), "")
        verdict = f"{analysis.deficiency} ({state}shanten {analysis.shanten})"
    if analysis.blind_deficiency != analysis.deficiency:
        verdict += f"; it would be {analysis.blind_deficiency} if nothing were gone"
    return verdict


def _form(analysis: Analysis) -> str:
    form = analysis.target.form if analysis.target else Form.MELDS
    return "" if form is Form.MELDS else f" ({form.replace('_', ' ')})"


def _live(copies: Mapping[str, int]) -> str:
    tiles = " ".join(f"{tile}({left})" for tile, left in copies.items())
    return f"{sum(copies.values())} live: {tiles}"


def _choices(analysis: Analysis) -> list[list[str]]:
    def figures(one: Outlook) -> list[str]:
        cells = [str(one.deficiency), str(one.useful_count)]
        if analysis.draws is not None:
            cells = [percent(one.win), percent(one.ready), *cells, str(sum(one.improving.values()))]
        return [*cells, join_tiles(one.useful)]

    header = ["Deficiency", "Live", "Useful tiles"]
    if analysis.draws is not None:
        header = ["Win", "Ready", "Def", "Live", "Improving", "Useful tiles"]
    if analysis.discards:
        return [["Discard", *header], *([one.tile, *figures(one)] for one in analysis.discards)]
    rows = []
    for call in analysis.calls:
        words = call.action, call.meld, "*" * _is_starred(analysis, call.action)
        rows.append([" ".join(filter(None, words)), call.discard or "-", *figures(call)])
    return [["Call", "Discard", *header], *rows] if rows else []


def _is_starred(analysis: Analysis, action: str) -> bool:
    return (
        analysis.draws is not None and action != "pass" and bool(needed_to_win(analysis.rules.name))
    )


def _notes(analysis: Analysis, for_command: bool) -> Iterator[str]:
    choices: tuple[Outlook, ...] = analysis.discards or analysis.calls
    if analysis.draws is None:
        top = [(one.deficiency, one.useful_count) for one in choices[:2]]
        is_tie = len(top) == 2 and top[0] == top[1]
        if for_command and is_tie and 0 < analysis.deficiency < INCOMPLETABLE:
            yield "The first choices tie. Add --draws N to rank them by the chance to win."
        return
    if any(_is_starred(analysis, call.action) for call in analysis.calls):
        needed = needed_to_win(analysis.rules.name)
        yield f"* The chance knows only shapes. After a call, a win still needs {needed}."
    discards = analysis.discards
    if not analysis.detours and any(one.deficiency < discards[0].deficiency for one in discards):
        yield "With no detours a step back is flattered, being a detour that the others lack."
    if any(one.win is None for one in choices or [analysis]):
        yield f'A chance is "{TOO_FAR}" where a win is too many changes away to search.'
