"""The calls that a hand may make on another player's tile, and what it may discard after one."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from mahjong_deficiency.models.melds import Meld
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.rules import Rules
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
    held = set(meld) - {called}
    ends = (set(chow) - held for chow in CHOWS if held and held < set(chow))
    return frozenset({called}.union(*ends))


def legal_calls(position: Position, offered: int) -> Iterator[LegalCall]:
    """Yield each pong, kong and chow. A call that would leave no legal discard is none."""
    if suit_of(offered) == position.rules.void:
        return
    melds: dict[Meld, MeldAction] = {(offered,) * 3: "pong", (offered,) * 4: "kong"}
    if position.rules.chow_calls:
        melds |= {chow: "chow" for chow in CHOWS if offered in chow}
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
