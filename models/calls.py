"""The calls that a hand may make on another player's tile, and what it may discard after one."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from mahjong_deficiency.models.melds import Meld
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.rules import Rules, jokers_of
from mahjong_deficiency.models.tiles import CHOWS, KINDS, add, remove, suit_of

MeldAction: TypeAlias = Literal["pong", "kong", "chow"]


class LegalCall(NamedTuple):
    """A call, the position after it, and the kinds that may then go: none after a kong."""

    action: MeldAction
    meld: Meld
    after: Position
    discards: frozenset[int]


def barred_discards(meld: Meld, called: int, rules: Rules) -> frozenset[int]:
    """Return the kinds that may not go straight after a pong or a chow.

    Where swap calls are forbidden, these are the kinds that make a meld with the two held tiles.

    >>> sorted(barred_discards((3, 4, 5), 5, Rules.named("riichi")))
    [2, 5]
    """
    if rules.swap_calls:
        return frozenset()
    jokers = jokers_of(rules)
    held = set(map(jokers.face, set(meld) - {called}))
    ends = (set(chow) - held for chow in CHOWS if held and held < set(chow))
    naturals = map(jokers.natural, {jokers.face(called)}.union(*ends))
    return frozenset(kind for kind in naturals if kind is not None)


def legal_calls(position: Position, offered: int) -> Iterator[LegalCall]:
    """Yield each pong, kong and chow. A call that would leave no legal discard is none.

    A joker is not called, and is in no call.
    """
    jokers = jokers_of(position.rules)
    face = jokers.face(offered)
    if offered in jokers.kinds or suit_of(face) == position.rules.void:
        return
    melds: dict[Meld, MeldAction] = {(offered,) * 3: "pong", (offered,) * 4: "kong"}
    if position.rules.chow_calls:
        for chow in (chow for chow in CHOWS if face in chow):
            naturals = [kind for kind in map(jokers.natural, chow) if kind is not None]
            if len(naturals) == len(chow):
                melds[tuple(sorted(naturals))] = "chow"
    taken = add(position.hand, [offered])
    for meld, action in melds.items():
        if any(taken[kind] < meld.count(kind) for kind in meld):
            continue
        after = position._replace(hand=remove(taken, meld), melds=(*position.melds, meld))
        held = frozenset(kind for kind in range(KINDS) if after.hand[kind])
        if action == "kong":
            yield LegalCall(action, meld, after, frozenset())
        elif discards := held - barred_discards(meld, offered, position.rules):
            yield LegalCall(action, meld, after, discards)
