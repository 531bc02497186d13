"""The choices that a hand has: its discards or its calls, each with its figures, the best first."""

from collections.abc import Container, Sequence
from functools import partial
from operator import itemgetter
from typing import NamedTuple

from mahjong_deficiency._analysis.hands import Hand
from mahjong_deficiency._analysis.live import NO_TILES
from mahjong_deficiency._analysis.nearest import aim, nearest_win
from mahjong_deficiency._analysis.ranking import Draft, are_comparable, ranked
from mahjong_deficiency._analysis.results import Call, Discard
from mahjong_deficiency.models.calls import legal_calls
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency, Target
from mahjong_deficiency.models.setting import Moment
from mahjong_deficiency.models.tiles import KINDS, NAMES, add, spell
from mahjong_deficiency.solvers import legal
from mahjong_deficiency.solvers.chance import plan
from mahjong_deficiency.solvers.chance.options import to_shapes
from mahjong_deficiency.solvers.chance.query import NO_DISCARD, Chances
from mahjong_deficiency.solvers.sweep import engine


class Choices(NamedTuple):
    """The hand's own fields, its choices with the best first, and the detours that they took."""

    own: Draft
    discards: tuple[Discard, ...]
    calls: tuple[Call, ...]
    detours: int | None


def choices(
    hand: Hand,
    offered: int | None,
    actions: Container[str],
    draws: int | None,
    detours: int | None,
    moment: Moment | None,
) -> Choices:
    """Work out the legal discards, or the allowed answers to an offered tile."""
    position, setting = hand.option.position, hand.setting
    if position.must_discard and draws is None and setting is None:
        own = _of_shape(position, next(iter(hand.shapes), NO_DISCARD), False)
        return Choices(own, Discard._each(hand.shapes, position.kb), (), None)
    made = []
    if offered is not None and not hand.is_locked:
        made = [call for call in legal_calls(position, offered) if call.action in actions]
    hands = [hand, *map(hand.after_call, made)]
    found: Sequence[Chances | None] = [None] * len(hands)
    if draws is not None:
        options = [one.option for one in hands]
        detours, found, _ = plan.chances(
            options, draws, 0 if hand.is_locked else detours, hand.budget
        )
    drafts = hand.drafts(found[0])
    if position.must_discard:
        own = _before_discard(hand, drafts, "win" in actions, draws is not None, moment)
        return Choices(own, tuple(map(Discard._of, drafts)), (), detours)

    (own,) = drafts
    del own["tile"]
    legal.within_limit(own["deficiency"], position)
    calls = []
    if offered is not None:
        calls = [own | {"action": "pass"}] if "pass" in actions else []
        if "win" in actions and (won := _offered_win(hand, offered, draws is not None, moment)):
            calls.append(won | {"action": "win"})
        for call, after, chances in zip(made, hands[1:], found[1:], strict=True):
            best = after.drafts(chances)[0]
            best["discard"] = best.pop("tile")
            calls.append(best | {"action": call.action, "meld": spell(call.meld)})
    if setting is None:
        own["_aim"] = partial(nearest_win, position, NO_DISCARD, own["deficiency"])
    return Choices(own, (), tuple(map(Call._of, ranked(calls))) if calls else (), detours)


def rank_discards(position: Position, legal: Container[int] = range(KINDS)) -> list[Discard]:
    """Return every legal discard of a hand of 3n+2 tiles, the most efficient first."""
    return list(Discard._each(to_shapes(position, legal), position.kb))


def _before_discard(
    hand: Hand, discards: list[Draft], may_win: bool, has_draws: bool, moment: Moment | None
) -> Draft:
    """Return the fields of 3n+2 tiles: those of a win, or else of their best discards."""
    position, setting = hand.option.position, hand.setting
    if setting is None:
        nearest = min(discards, key=itemgetter("deficiency"), default=None)
        first = NO_DISCARD if nearest is None else NAMES.index(nearest["tile"])
        own = _of_shape(position, first, has_draws)
    elif may_win and (target := legal.complete_win(position, setting, moment)):
        return _won(target, has_draws)
    else:
        shape = engine.deficiency(position)
        own = _figures(legal.within_limit(hand.option.nearest, position), shape)
        if own["deficiency"] < INCOMPLETABLE:
            own["_aim"] = next(
                one["_aim"] for one in discards if one["deficiency"] == own["deficiency"]
            )
    if has_draws and own["deficiency"] and are_comparable(discards):
        for name in ("win", "ready", "points"):
            own[name] = max((one[name] for one in discards if one[name] is not None), default=None)
    return own


def _of_shape(position: Position, discard: int, has_draws: bool) -> Draft:
    """Return those fields where any complete hand wins, aiming at a win after this discard."""
    shape = engine.deficiency(position)
    own = _figures(shape, shape) if shape else _won(None, has_draws)
    own["_aim"] = partial(nearest_win, position, discard, shape)
    return own


def _offered_win(hand: Hand, offered: int, has_draws: bool, moment: Moment | None) -> Draft | None:
    position = hand.option.position
    if hand.setting:
        target = legal.offered_win(position, hand.setting, offered, moment)
        return _won(target, has_draws) if target else None
    is_complete = engine.deficiency(position._replace(hand=add(position.hand, [offered]))) == 0
    return _won(None, has_draws) if is_complete else None


def _figures(deficiency: Deficiency, shape: Deficiency) -> Draft:
    return {
        "deficiency": deficiency,
        "useful": NO_TILES,
        "win": None,
        "ready": None,
        "improving": NO_TILES,
        "points": None,
        "shape_deficiency": shape,
    }


def _won(target: Target | None, has_draws: bool) -> Draft:
    figures = _figures(0, 0)
    if has_draws:
        figures |= {"win": 1.0, "ready": 1.0, "points": target and target.points}
    return figures | {"_aim": partial(aim, target)} if target else figures
