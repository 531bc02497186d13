"""The sweep in plain Python: what the kernel computes, and what serves where it is not built."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple, TypeAlias

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency, Target, target_of
from mahjong_deficiency.models.rules import Form
from mahjong_deficiency.models.tiles import (
    CHOW_STARTS,
    COPIES,
    HONOURS,
    KINDS,
    KNITTED,
    ORPHANS,
    add,
    remove,
    without_suit,
)

Group: TypeAlias = tuple[int, ...]


class Swept(NamedTuple):
    """A deficiency, one nearest winning hand, and every kind that some nearest one borrows."""

    deficiency: Deficiency
    target: Target | None
    useful: list[int]


class _Way(NamedTuple):
    """The cheapest ways to make something: their cost, one of them, and all that they borrow."""

    cost: int
    groups: tuple[Group, ...]
    borrowed: frozenset[int]


def solve(position: Position) -> Swept:
    """Return the exact deficiency, with a target and the useful kinds."""
    ways = [
        (form, way)
        for void in position.voids
        for form in position.forms
        for way in _ways(form, position, void)
    ]
    if not ways:
        return Swept(INCOMPLETABLE, None, [])
    form, best = min(ways, key=lambda found: found[1].cost)
    useful = {kind for _, way in ways if way.cost == best.cost for kind in way.borrowed}
    return Swept(best.cost, target_of(form, best.groups), sorted(useful))


def _melds_and_eye(hand: bytes, kb: bytes, needed: int) -> _Way | None:
    """Pass the kinds in order, choosing the chows, pong and eye that begin at each.

    A state is (chows begun two kinds back, chows begun one kind back, melds, eyes).
    """
    states = {(0, 0, 0, 0): _Way(0, (), frozenset())}
    for kind, (held, left) in enumerate(zip(hand, kb, strict=True)):
        # Three equal chows are also three pongs, so two are enough.
        choices = [
            (chows, pong, eye, chows + 3 * pong + 2 * eye)
            for chows, pong, eye in product(range(3 if kind in CHOW_STARTS else 1), (0, 1), (0, 1))
        ]
        before, states = states, {}
        for (old, recent, melds, eyes), way in before.items():
            for chows, pong, eye, begun in choices:
                used = old + recent + begun
                if used > held + left or melds + chows + pong > needed or eyes + eye > 1:
                    continue
                state = (recent, chows, melds + chows + pong, eyes + eye)
                cost, known = way.cost + max(0, used - held), states.get(state)
                if known and known.cost < cost:
                    continue
                borrowed = way.borrowed | {kind} if used > held else way.borrowed
                if known and known.cost == cost:
                    states[state] = _Way(cost, known.groups, known.borrowed | borrowed)
                else:
                    groups: tuple[Group, ...] = ((kind, kind + 1, kind + 2),) * chows
                    groups += ((kind,) * 3,) * pong + ((kind,) * 2,) * eye
                    states[state] = _Way(cost, way.groups + groups, borrowed)
    return states.get((0, 0, needed, 1))


def _ways(form: Form, position: Position, void: str | None) -> Iterator[_Way]:
    """Yield the cheapest ways to win in each variant of a form."""
    hand, kb = without_suit(position.hand, void), without_suit(position.kb, void)
    match form:
        case Form.MELDS:
            if way := _melds_and_eye(hand, kb, position.melds_needed):
                yield way
        case Form.SEVEN_PAIRS:
            most = 2 if position.rules.distinct_pairs else COPIES
            pairs = [(k, k) for k in range(KINDS) for _ in range(most // 2)]
            if way := _cheapest(7, pairs, hand, kb):
                yield way
        case Form.THIRTEEN_ORPHANS:
            for twice in ORPHANS:
                if way := _cheapest(1, [(*ORPHANS, twice)], hand, kb):
                    yield way
        case Form.HONOURS_AND_KNITTED:
            for knitted in KNITTED:
                if way := _cheapest(14, [(kind,) for kind in knitted + HONOURS], hand, kb):
                    yield way._replace(groups=(sum(way.groups, ()),))
        case Form.KNITTED_STRAIGHT:
            for knitted in KNITTED:
                if nine := _cheapest(1, [knitted], hand, kb):
                    others = remove(hand, knitted), remove(kb, nine.borrowed)
                    if rest := _melds_and_eye(*others, position.melds_needed - 3):
                        groups = nine.groups + rest.groups
                        yield _Way(nine.cost + rest.cost, groups, nine.borrowed | rest.borrowed)


def _cheapest(wanted: int, groups: Iterable[Group], hand: bytes, kb: bytes) -> _Way | None:
    """Pick the cheapest groups. Only equal groups share a kind, and the later costs no less."""
    priced = []
    used = bytes(KINDS)
    for group in groups:
        used = add(used, group)
        if all(used[kind] <= hand[kind] + kb[kind] for kind in group):
            short = {k: min(used[k] - hand[k], group.count(k)) for k in group if used[k] > hand[k]}
            priced.append(_Way(sum(short.values()), (group,), frozenset(short)))
    if len(priced) < wanted:
        return None
    taken = sorted(priced, key=lambda way: way.cost)[:wanted]
    tied = [way for way in priced if way.cost <= taken[-1].cost]
    return _Way(
        sum(way.cost for way in taken),
        tuple(way.groups[0] for way in taken),
        frozenset(kind for way in tied for kind in way.borrowed),
    )
