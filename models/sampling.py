"""Random positions, drawn as in the paper's experiments."""

import random
from collections.abc import Sequence
from statistics import NormalDist
from typing import TypeVar

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.rules import Rules, jokers_of, tile_set
from mahjong_deficiency.models.tiles import NUMBER_SUITS, counts_of, kinds_of, suit_of

_Item = TypeVar("_Item")


class Sampler:
    """Draws full hands, each with a KB from the tiles that the hand leaves.

    Parameters
    ----------
    colours
        How many number suits the tiles come from, with no honours but with all the jokers.
        None means all the tiles.
    kb_size
        The least and the greatest size of KB, drawn evenly and capped by what is left. None means
        a normal distribution around half of what is left, with a quarter as its deviation.
    """

    def __init__(
        self, rules: Rules, colours: int | None = None, kb_size: tuple[int, int] | None = None
    ) -> None:
        self._rules, self._colours, self._kb_size = rules, colours, kb_size
        self._tiles = kinds_of(tile_set(rules))
        jokers = jokers_of(rules)
        # A joker has no suit.
        self._suit = {
            k: None if k in jokers.kinds else suit_of(jokers.face(k)) for k in self._tiles
        }
        # Sanma's characters are too few to make a hand.
        self._suits = [
            suit
            for suit in NUMBER_SUITS
            if sum(self._suit[kind] == suit for kind in self._tiles) >= rules.largest_hand
        ]
        if colours is not None and not 1 <= colours <= len(self._suits):
            raise InputError(
                f"colours must be from 1 to {len(self._suits)} under {rules.name} rules, "
                f"not {colours}"
            )

    def position(self, seed: str) -> Position:
        """Return the position that a seed stands for.

        Audit files depend on this never changing, so it draws only with `random()`, the one method
        that Python keeps the same in every version.
        """
        source = random.Random(seed)
        tiles, size = self._tiles, self._rules.largest_hand
        suits = _shuffled(self._suits, source)[: self._colours]
        if self._colours:
            tiles = [kind for kind in tiles if self._suit[kind] in (*suits, None)]
        tiles = _shuffled(tiles, source)
        while self._colours and len({self._suit[k] for k in tiles[:size]} - {None}) < self._colours:
            tiles = _shuffled(tiles, source)
        hand, rest = tiles[:size], tiles[size:]
        kb = rest[: self._draw_kb_size(len(rest), source)]
        return Position(counts_of(hand), counts_of(kb), self._rules)

    def _draw_kb_size(self, most: int, source: random.Random) -> int:
        if self._kb_size:
            low, high = (min(limit, most) for limit in self._kb_size)
            return low + int(source.random() * (high - low + 1))
        normal = NormalDist(most / 2, most / 4)
        low_tail = normal.cdf(-0.5)
        return min(most, round(normal.inv_cdf(low_tail + source.random() * (1 - 2 * low_tail))))


def _shuffled(items: Sequence[_Item], source: random.Random) -> list[_Item]:
    return sorted(items, key=lambda _: source.random())
