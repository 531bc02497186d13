"""One round as one seat sees it: its tiles, and those that are gone."""

import reprlib

from mahjong_deficiency._games import deal, posing
from mahjong_deficiency._games.decision import Decision
from mahjong_deficiency._games.ledger import Ledger
from mahjong_deficiency._games.moves import MOVES, OFFERS, shown
from mahjong_deficiency._games.walls import OwnWalls, SharedWall
from mahjong_deficiency._logs.events import (
    CALLS,
    ENDINGS,
    KONGS,
    NORTH_SET_ASIDE,
    Event,
    field,
    is_hidden,
    tile,
    tiles,
)
from mahjong_deficiency.models.calls import barred_discards
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.rules import Rules, tile_set
from mahjong_deficiency.models.tiles import NAMES

_TILE_KEYS = frozenset(("pai", "consumed", "dora_marker", "tehais"))


class Table:
    """One deal. A tile leaves the KB when the seat first sees it, and so is counted once."""

    # A table pickled by an earlier version lacks some of these, so the defaults stand on the class.
    wall: SharedWall | OwnWalls | None = None
    ledger: Ledger | None = None
    #: The seat's draw, until it discards.
    drawn: int | None = None
    #: The kinds that the seat's call forbids, until it discards.
    swaps: frozenset[int] = frozenset()
    #: The players who have declared riichi.
    declared: frozenset[int] = frozenset()

    def __init__(self, start: Event, seat: int, rules: Rules | None, before: "Table | None"):
        self.seat = seat
        self.players: int = deal.count_players(start, rules, before.players if before else None)
        if seat >= self.players:
            raise InputError(f"there is no seat {seat} among {self.players} players")
        self.rules = rules or deal.rules_of(start, self.players)
        self.name = deal.round_name(start)
        self.wall = deal.wall_of(start, self.players, self.rules)
        self.kb = bytearray(tile_set(self.rules))
        dealt = [hand for hand in start["tehais"] if hand][seat]
        self.hand = tiles({"tehais": dealt}, "tehais")
        self.melds: list[list[int]] = []
        self.turn, self.in_riichi = 1, False
        self._see(self.hand)
        self.ledger = deal.ledger_of(start, self.players, seat)
        self.ledger.take(dealt)
        if isinstance(self.wall, SharedWall):
            self.follow("dora", start)

    def follow(self, kind: str, event: Event) -> bool:
        """Take a move or a dora indicator, and return whether it gives the seat a decision."""
        if kind == "dora":
            self._see([tile(event, "dora_marker")])
            if self.ledger:
                self.ledger.indicate(event)
            return False
        actor = field(event, "actor", int)
        if not 0 <= actor < self.players:
            raise InputError(f"there is no actor {actor} among {self.players} players")
        if kind in NORTH_SET_ASIDE and not deal.is_for_three(self.rules):
            raise InputError(
                f"a North is set aside, which {self.rules.name} rules do not allow; "
                'for a three-player game, use --rules sanma, or rules="sanma"'
            )
        is_own = actor == self.seat
        is_unseen = kind == "ankan" and (event.get("hidden") or is_hidden(event.get("consumed")))
        kinds = [] if is_unseen and not is_own else shown(kind, event)
        self._any_move(kind, actor, kinds)
        if is_own:
            self._own_move(kind, event, kinds)
            poses = kind in ("tsumo", "chi", "pon") or (kind == "reach" and self.drawn is not None)
        else:
            self._see(kinds)
            if self.ledger and kinds:
                self.ledger.others_move(kind, event, kinds)
            poses = kind in OFFERS
        if poses:
            self._check_size(must_discard=is_own)
        return poses

    def decision(self, event: Event) -> Decision:
        """Return the decision that the move just followed has posed."""
        return posing.decision(self, event)

    def _any_move(self, kind: str, actor: int, kinds: list[int]) -> None:
        if kind == "tsumo" and self.wall:
            self.wall.draw(actor)
        elif kind == "dahai" and self.wall:
            self.wall.discard(kinds[0])
        elif kind in KONGS and self.wall:
            self.wall.kong(actor)
        elif kind in ("reach", "reach_accepted"):
            self.declared |= {actor}
            if len(self.declared) == 4 and isinstance(self.wall, SharedWall):
                self.wall.is_aborted = True

    def _own_move(self, kind: str, event: Event, kinds: list[int]) -> None:
        for held in kinds:
            if held not in self.hand:
                raise InputError(f"seat {self.seat} plays {NAMES[held]}, which it does not hold")
            self.hand.remove(held)
        if kind == "tsumo":
            self.drawn, self.swaps = tile(event, "pai"), frozenset()
            self._see([self.drawn])
            self.hand.append(self.drawn)
        elif kind == "dahai":
            self.turn += 1
            self.drawn, self.swaps = None, frozenset()
        elif kind in CALLS:
            self.melds.append([*kinds, called := tile(event, "pai")])
            self.swaps = barred_discards(tuple(self.melds[-1]), called, self.rules)
        elif kind == "ankan":
            self.melds.append(kinds)
        elif kind == "kakan":
            if kinds * 3 not in self.melds:
                raise InputError(f"seat {self.seat} has no pong of {NAMES[kinds[0]]} to add to")
            self.melds[self.melds.index(kinds * 3)] += kinds
        if self.ledger and not kind.startswith("reach"):
            self.ledger.own_move(kind, event, kinds, self.hand)
            if kind == "dahai" and not self.in_riichi:
                self.ledger.passed.clear()
        # Not every stream says that a riichi was accepted.
        self.in_riichi |= kind in ("dahai", "reach_accepted") and self.seat in self.declared

    def _see(self, kinds: list[int]) -> None:
        for kind in kinds:
            if not self.kb[kind]:
                if not tile_set(self.rules)[kind]:
                    raise InputError(f"{self.rules.name} rules have no {NAMES[kind]}")
                raise InputError(f"a fifth {NAMES[kind]} appears")
            self.kb[kind] -= 1

    def _check_size(self, must_discard: bool) -> None:
        expected = self.rules.largest_hand - 3 * len(self.melds) - (not must_discard)
        if len(self.hand) != expected:
            raise InputError(
                f"seat {self.seat} holds {len(self.hand)} tiles where it should hold {expected}; "
                "an event is missing or doubled"
            )


def advance(
    table: Table | None, event: Event, seat: int, rules: Rules | None
) -> tuple[Table | None, bool]:
    """Return the table after any event, and whether the event gives the seat a decision."""
    kind = field(event, "type", str)
    if kind in MOVES or kind == "dora":
        if table is None:
            raise InputError(f"a {kind} event needs a start_kyoku before it")
        return table, table.follow(kind, event)
    if kind == "start_kyoku":
        return Table(event, seat, rules, table), False
    if kind not in ENDINGS and not _TILE_KEYS.isdisjoint(event):
        raise InputError(f"an event of unknown type {reprlib.repr(kind)} shows tiles")
    return None if kind == "start_game" else table, False


def check_seat(seat: int) -> int:
    """Return a caller's seat number, if it is one."""
    if type(seat) is not int:
        raise TypeError(f"seat must be an integer, not {type(seat).__name__}")
    if not 0 <= seat <= 3:
        raise InputError(f"seat must be from 0 to 3, not {seat}")
    return seat
