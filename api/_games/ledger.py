"""What a win's worth and legality depend on, beyond the kinds in the hand and the KB."""

from collections import Counter
from dataclasses import dataclass, field

from mahjong_deficiency._games.moves import OFFERS, shown_reds
from mahjong_deficiency._logs.events import CALLS, KONGS, NORTH_SET_ASIDE, Event, tile
from mahjong_deficiency.models.dora import reds_in


@dataclass
class Ledger:
    """One seat's record of a round. Tiles are kinds.

    Attributes
    ----------
    winds
        The round's and the seat's, if the deal says.
    score
        The seat's points at the deal, if the deal says.
    red_held, red_melded, red_seen
        The red fives in the seat's hand, in its melds, and anywhere outside the KB.
    red_last
        Whether the latest draw or offer is a red five.
    passed
        What others have offered since the seat's last free discard, the latest one last.
    replaces
        Whether the seat's latest or coming draw replaces a kong or a North.
    """

    winds: tuple[str, str] | None
    score: int | None
    red_fives: bool
    open_tanyao: bool
    indicators: list[int] = field(default_factory=list)
    concealed_kongs: list[int] = field(default_factory=list)
    norths: int = 0
    red_held: Counter[int] = field(default_factory=Counter)
    red_melded: set[int] = field(default_factory=set)
    red_seen: set[int] = field(default_factory=set)
    red_last: bool = False
    discards: set[int] = field(default_factory=set)
    passed: list[int] = field(default_factory=list)
    replaces: bool = False

    def take(self, names: list[str]) -> None:
        """Note tiles that come into the hand."""
        found = reds_in(names)
        self.red_held.update(found)
        self.red_seen.update(found)
        self.red_last = bool(found)

    def indicate(self, event: Event) -> None:
        """Note a dora indicator."""
        self.indicators.append(tile(event, "dora_marker"))
        self.red_seen.update(reds_in([event["dora_marker"]]))

    def others_move(self, kind: str, event: Event, shown: list[int]) -> None:
        """Note another player's move, which shows some tiles."""
        found = shown_reds(kind, event, shown)
        self.red_seen.update(found)
        if kind in OFFERS:
            self.passed += shown
            self.red_last = bool(found)

    def own_move(self, kind: str, event: Event, shown: list[int], hand: list[int]) -> None:
        """Note the seat's move, which leaves it with `hand`."""
        if kind == "tsumo":
            self.take([event["pai"]])
            return
        if not self.red_held.keys().isdisjoint(shown):
            # Where a log muddles its red fives, the tiles that are held decide which one went.
            kept = (self.red_held - Counter(shown_reds(kind, event, shown))) & Counter(hand)
            if kind != "dahai":
                self.red_melded.update(self.red_held - kept)
            self.red_held = kept
        if kind in CALLS:
            self.red_melded.update(reds_in([event["pai"]]))
        self.replaces = kind in KONGS or kind in NORTH_SET_ASIDE
        if kind == "dahai":
            self.discards.update(shown)
        elif kind == "ankan":
            self.concealed_kongs.append(shown[0])
        elif kind in NORTH_SET_ASIDE:
            self.norths += 1
