"""Work out the useful tiles, the discards, the calls and a nearest winning hand."""

from collections.abc import Container, Iterable

from mahjong_deficiency._analysis.choices import choices
from mahjong_deficiency._analysis.hands import Hand
from mahjong_deficiency._analysis.results import Analysis
from mahjong_deficiency._threads import usable_cores
from mahjong_deficiency.models.counts import Tiles
from mahjong_deficiency.models.dora import spell_red
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position, read_offer, read_position
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.setting import Moment, Setting
from mahjong_deficiency.models.situated import read_situated, spell_situated
from mahjong_deficiency.models.situation import Situation
from mahjong_deficiency.models.tiles import KINDS, NAMES, spell, spell_counts
from mahjong_deficiency.solvers.chance.arguments import read_count, read_draws, read_effort
from mahjong_deficiency.solvers.chance.query import Budget
from mahjong_deficiency.solvers.sweep import engine
from mahjong_deficiency.solvers.sweep.reference import each_kind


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
    situation: Situation | None = None,
    effort: float = 1.0,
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
        unless the KB has fewer than four tiles a draw, and ranks only chances that compare.
    situation
        The winds, the dora and so on. With it only legal wins count, and with `draws` the choices
        rank by the points to expect.
    effort
        Scales the limit on a search's work, which is a few seconds at 1.

    Raises
    ------
    InputError
        If the tiles cannot be read, or cannot exist together under the rules; if the KB has
        fewer tiles than `draws`; or if the `detours` asked for, or the hand's nearest legal win,
        take too much work.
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
    >>> analyze("234m55p13s [789p] [111s]", rules="riichi", situation=Situation()).deficiency
    3
    """
    kind = setting = None
    if situation is not None:
        position, kind, setting = read_situated(
            hand, kb, seen=seen, melds=melds, rules=rules, offered=offered, situation=situation
        )
    elif offered is None:
        position = read_position(hand, kb, seen=seen, melds=melds, rules=rules)
    else:
        position, kind = read_offer(hand, kb, seen=seen, melds=melds, rules=rules, offered=offered)
    if kind is not None and position.must_discard:
        raise InputError(
            f"offered: a hand of {sum(position.hand)} tiles is about to discard, "
            "and only a hand of 3n+1 can call"
        )
    return advise(
        position,
        offered=kind,
        draws=draws,
        detours=detours,
        setting=setting,
        situation=situation,
        effort=effort,
    )


def advise(
    position: Position,
    *,
    offered: int | None = None,
    legal: Container[int] = range(KINDS),
    actions: Container[str] = ("pass", "win", "pong", "kong", "chow"),
    draws: int | None = None,
    detours: int | None = None,
    setting: Setting | None = None,
    situation: Situation | None = None,
    effort: float = 1.0,
    locked: bool = False,
    moment: Moment | None = None,
) -> Analysis:
    """Analyze a checked position, where only these discards and these actions are allowed.

    `setting` is what was read from `situation`. A `locked` hand keeps its wait, as in riichi.
    `moment` scores a win that is there for the taking.
    """
    if detours is not None:
        detours = read_count(detours, "detours")
        if draws is None:
            raise InputError("detours are part of the chance to win, and so need draws")
    draws = None if draws is None else read_draws(draws, position)
    budget = Budget(read_effort(effort), 1 if draws is None else usable_cores())
    hand = Hand.of(position, legal, setting, budget, locked or bool(setting and setting.in_riichi))
    own, discards, calls, detours = choices(hand, offered, actions, draws, detours, moment)
    dead: tuple[str, ...] = ()
    if position.must_discard:
        blind = engine.blind(position, engine.Job.DEFICIENCY)
    else:
        blind, hoped = engine.blind(position, engine.Job.USEFUL)
        dead = tuple(NAMES[kind] for kind in each_kind(hoped) if not position.kb[kind])
    if setting:
        own["hand"], own["melds"], own["kb"] = spell_situated(position, setting)
    else:
        own["hand"], own["kb"] = spell_counts(position.hand), spell_counts(position.kb)
        own["melds"] = tuple(map(spell, position.melds))
    own.update(
        rules=position.rules,
        offered=None
        if offered is None
        else spell_red([offered], setting.red_offered if setting else ()),
        blind_deficiency=blind,
        dead=dead,
        discards=discards,
        calls=calls,
        draws=draws,
        detours=detours,
        situation=situation,
    )
    return Analysis._of(own)
