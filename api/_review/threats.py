"""The players whom a seat may be folding against, and the tiles that are safe against each."""

from collections import Counter, defaultdict

from mahjong_deficiency._logs.events import CALLS, Event, tile
from mahjong_deficiency.models.tiles import NAMES

_THREATENING_MELDS = 2


class Threats:
    """Every player's melds and discards in one round."""

    def __init__(self) -> None:
        self._melds: Counter[int] = Counter()
        self._discarded: defaultdict[int, set[str]] = defaultdict(set)
        # What others have discarded since a player's hand last changed.
        self._let_pass: defaultdict[int, set[str]] = defaultdict(set)

    def follow(self, kind: str, event: Event) -> None:
        """Take any event that a `Table` has checked."""
        if kind in (*CALLS, "ankan"):
            self._melds[event["actor"]] += 1
        elif kind == "dahai":
            name = NAMES[tile(event, "pai")]
            self._discarded[event["actor"]].add(name)
            for passed in self._let_pass.values():
                passed.add(name)
            self._let_pass[event["actor"]] = set()

    def safe_tiles(self, seat: int) -> tuple[frozenset[str], ...]:
        """Return, for each other player with two melds or more, what they will not win on."""
        return tuple(
            frozenset(self._discarded[player] | self._let_pass[player])
            for player, melds in self._melds.items()
            if player != seat and melds >= _THREATENING_MELDS
        )
