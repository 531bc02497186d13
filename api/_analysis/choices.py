"""The choices that a hand has: its discards or its calls, ranked by efficiency or by chance."""

from collections.abc import Container, Sequence
from dataclasses import replace
from typing import NamedTuple

from mahjong_deficiency._analysis.chances import are_comparable, ranked, with_chances
from mahjong_deficiency._analysis.results import NO_TILES, Call, Discard, MaskedTiles, Outlook
from mahjong_deficiency.models.calls import legal_calls
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.tiles import KINDS, NAMES, add, spell
from mahjong_deficiency.solvers.chance import plan
from mahjong_deficiency.solvers.chance.query import NO_DISCARD, Chances
from mahjong_deficiency.solvers.sweep import engine


class Choices(NamedTuple):
    """The hand's own outlook, its choices with the best first, and the detours that they took."""

    own: Outlook
    discards: Sequence[Discard]
    calls: Sequence[Call]
    detours: int | None


def choices(
    position: Position,
    offered: int | None,
    legal: Container[int],
    actions: Container[str],
    draws: int | None,
    detours: int | None,
) -> Choices:
    """Work out the legal discards, or the allowed answers to an offered tile."""
    made = (
        []
        if offered is None
        else [c for c in legal_calls(position, offered) if c.action in actions]
    )
    options = [(position, legal), *((call.after, call.discards) for call in made)]
    found: Sequence[Chances | None] = [None] * len(options)
    if draws is not None:
        detours, found = plan.chances(options, draws, detours)
    own, discards = _outlooks(position, legal, found[0])
    if offered is None:
        return Choices(own, discards, (), detours)

    calls = [Call(action="pass", **vars(own))]
    if engine.deficiency(position._replace(hand=add(position.hand, [offered]))) == 0:
        sure = None if draws is None else 1.0
        calls.append(Call(action="win", deficiency=0, useful=NO_TILES, win=sure, ready=sure))
    for call, chances in zip(made, found[1:], strict=True):
        after, then = _outlooks(call.after, call.discards, chances)
        figures = vars(then[0] if then else after).copy()
        tile = figures.pop("tile", None)
        calls.append(Call(action=call.action, meld=spell(call.meld), discard=tile, **figures))
    calls = [call for call in calls if call.action in actions]
    if draws is None:
        calls.sort(key=lambda call: (call.deficiency, -call.useful_count))
    return Choices(own, discards, calls if draws is None else ranked(calls), detours)


def rank_discards(position: Position, legal: Container[int] = range(KINDS)) -> list[Discard]:
    """Return every legal discard of a hand of 3n+2 tiles, the most efficient first."""
    return [
        Discard(tile=NAMES[kind], deficiency=deficiency, useful=MaskedTiles(useful, position.kb))
        for kind, deficiency, _, useful in engine.discards(position)
        if kind in legal
    ]


def _outlooks(
    position: Position, legal: Container[int], chances: Chances | None
) -> tuple[Outlook, list[Discard]]:
    """Return a hand's own outlook, and that after each discard if it must make one."""
    if not position.must_discard:
        deficiency, useful = engine.useful(position)
        own = Outlook(deficiency=deficiency, useful=MaskedTiles(useful, position.kb))
        return own if chances is None else with_chances(own, position, chances.get(NO_DISCARD)), []
    own = Outlook(deficiency=engine.deficiency(position), useful=NO_TILES)
    discards = rank_discards(position, legal)
    if chances is None:
        return own, discards
    kinds = [NAMES.index(one.tile) for one in discards]
    discards = ranked(
        [
            with_chances(one, position.discard(kind), chances.get(kind))
            for one, kind in zip(discards, kinds, strict=True)
        ]
    )
    if own.deficiency == 0:
        own = replace(own, win=1.0, ready=1.0)
    elif discards and are_comparable(discards):
        own = replace(own, win=discards[0].win, ready=max(one.ready or 0.0 for one in discards))
    return own, discards
