"""Work out the useful tiles, the discards, the calls and a nearest winning hand."""

from collections.abc import Container, Iterable
from operator import attrgetter

from mahjong_deficiency._analysis.choices import choices
from mahjong_deficiency._analysis.nearest import nearest_win
from mahjong_deficiency._analysis.results import Analysis
from mahjong_deficiency.models.counts import Tiles
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position, read_offer, read_position
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.tiles import KINDS, NAMES, spell, spell_counts
from mahjong_deficiency.solvers.chance import plan
from mahjong_deficiency.solvers.sweep import engine
from mahjong_deficiency.solvers.sweep.reference import each_kind

_DEFICIENCY = attrgetter("deficiency")


def analyze(
    hand: Tiles,
    kb: Tiles | None = None,
    *,
    seen: Tiles | None = None,
    melds: Iterable[str] = (),
    rules: str | Rules = "standard",
    offered: str | None = None,
    draws: int | None = None,
    detours: int | None = None,
) -> Analysis:
    """Return the exact deficiency of a hand, and what to draw, discard or call.

    Parameters
    ----------
    hand, kb, seen, melds, rules
        The position, as for `deficiency`.
    offered
        A tile that another player has just discarded, for a hand of 3n+1 tiles. That copy is in
        neither `kb` nor `seen`.
    draws
        How many draws are left. With it, every choice gets its chance to win in so many, and is
        ranked by that.
    detours
        How often a line of play may keep a draw that brings it no nearer, or begin with a discard
        that takes it farther. With 0 the chances are exact. None takes one up to deficiency 4,
        and beyond it where a step back would lead with none. It takes none if the KB has fewer
        than four tiles a draw.

    Raises
    ------
    InputError
        If the tiles cannot be read, or cannot exist together under the rules; if the KB has
        fewer tiles than `draws`; or if the `detours` asked for take too much work.
    TypeError
        If an argument has the wrong type.

    Examples
    --------
    >>> analyze("123m456p789s23s11z", seen="111s").useful
    {'1s': 1, '4s': 4}
    >>> analyze("123m456p789s235s11z", seen="1111s").discards[0].tile
    '2s'
    >>> analyze("23m11z", "14m99p", draws=1).win
    0.5
    """
    if offered is None:
        position = read_position(hand, kb, seen=seen, melds=melds, rules=rules)
        return advise(position, draws=draws, detours=detours)
    position, kind = read_offer(hand, kb, seen=seen, melds=melds, rules=rules, offered=offered)
    if position.must_discard:
        raise InputError(
            f"offered: a hand of {sum(position.hand)} tiles is about to discard, "
            "and only a hand of 3n+1 can call"
        )
    return advise(position, offered=kind, draws=draws, detours=detours)


def advise(
    position: Position,
    *,
    offered: int | None = None,
    legal: Container[int] = range(KINDS),
    actions: Container[str] = ("pass", "win", "pong", "kong", "chow"),
    draws: int | None = None,
    detours: int | None = None,
) -> Analysis:
    """Analyze a checked position, where only these discards and these actions are allowed."""
    if detours is not None:
        detours = plan.read_count(detours, "detours")
        if draws is None:
            raise InputError("detours are part of the chance to win, and so need draws")
    draws = None if draws is None else plan.read_draws(draws, position)
    own, discards, calls, detours = choices(position, offered, legal, actions, draws, detours)
    if position.must_discard:
        blind, hoped = engine.deficiency(position.blind()), 0
    else:
        blind, hoped = engine.useful(position.blind())
    first = NAMES.index(min(discards, key=_DEFICIENCY).tile) if discards else None
    target, draw, drop = nearest_win(position, first, own.deficiency)
    return Analysis(
        **vars(own),
        hand=spell_counts(position.hand),
        melds=tuple(map(spell, position.melds)),
        kb=spell_counts(position.kb),
        rules=position.rules,
        offered=None if offered is None else NAMES[offered],
        draws=draws,
        detours=detours,
        blind_deficiency=blind,
        target=target,
        draw=draw,
        drop=drop,
        dead=tuple(NAMES[kind] for kind in each_kind(hoped) if not position.kb[kind]),
        discards=tuple(discards),
        calls=tuple(calls),
    )
