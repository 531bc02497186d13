"""One round as one seat sees it: its tiles, those that are gone, and the moves that are legal."""

import reprlib

from mahjong_deficiency._games import deal
from mahjong_deficiency._games.decision import Decision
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
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.rules import Rules, tile_set
from mahjong_deficiency.models.tiles import CHOWS, NAMES, counts_of, spell, spell_counts
from mahjong_deficiency.solvers.sweep import engine

_MOVES = frozenset(("tsumo", "dahai", "reach", "reach_accepted", *CALLS, *KONGS, *NORTH_SET_ASIDE))
_OFFERS = ("dahai", "kakan", *NORTH_SET_ASIDE)
_TILE_KEYS = frozenset(("pai", "consumed", "dora_marker", "tehais"))
_CONSUMED = {"chi": 2, "pon": 2, "daiminkan": 3, "ankan": 4}
_NORTH = NAMES.index("4z")


class Table:
    """One deal. A tile leaves the KB when the seat first sees it, and so is counted once."""

    # A table pickled by version 0.1 has none of these, so the defaults stand on the class.
    wall: SharedWall | OwnWalls | None = None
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
        self.hand = tiles({"tehais": [hand for hand in start["tehais"] if hand][seat]}, "tehais")
        self.melds: list[list[int]] = []
        self.turn, self.in_riichi = 1, False
        self._see(self.hand)
        if isinstance(self.wall, SharedWall):
            self._see([tile(start, "dora_marker")])

    def follow(self, kind: str, event: Event) -> bool:
        """Take a move or a dora indicator, and return whether it gives the seat a decision."""
        if kind == "dora":
            self._see([tile(event, "dora_marker")])
            return False
        actor = field(event, "actor", int)
        if not 0 <= actor < self.players:
            raise InputError(f"there is no actor {actor} among {self.players} players")
        if kind == "tsumo" and self.wall:
            self.wall.draw(actor)
        elif kind in KONGS and self.wall:
            self.wall.kong(actor)
        elif kind in ("reach", "reach_accepted"):
            self.declared |= {actor}
        elif kind in NORTH_SET_ASIDE and not deal.is_for_three(self.rules):
            raise InputError(
                f"a North is set aside, which {self.rules.name} rules do not allow; "
                'for a three-player game, use --rules sanma, or rules="sanma"'
            )
        if actor == self.seat:
            self._own_move(kind, event)
            poses = kind in ("tsumo", "chi", "pon") or (kind == "reach" and self.drawn is not None)
        else:
            if kind != "ankan" or not (event.get("hidden") or is_hidden(event.get("consumed"))):
                self._see(_shown(kind, event))
            poses = kind in _OFFERS
        if poses:
            self._check_size(must_discard=actor == self.seat)
        return poses

    def decision(self, event: Event) -> Decision:
        """Return the decision that the move just followed has posed."""
        kind, actor = event["type"], event["actor"]
        is_own = actor == self.seat
        # After a kong or a North, the same player draws again.
        first = (actor + (is_own or kind == "dahai")) % self.players
        return Decision(
            round=self.name,
            turn=self.turn,
            hand=spell(self.hand),
            melds=tuple(map(spell, self.melds)),
            kb=spell_counts(self.kb),
            rules=self.rules,
            in_riichi=self.in_riichi,
            offered=None if is_own else NAMES[_shown(kind, event)[0]],
            actions=() if is_own else self._actions(kind, first),
            barred=tuple(NAMES[held] for held in sorted(self._barred())) if is_own else (),
            draws=self._draws(first),
        )

    def _own_move(self, kind: str, event: Event) -> None:
        for held in (shown := _shown(kind, event)):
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
            self.melds.append([*shown, called := tile(event, "pai")])
            self.swaps = barred_discards(tuple(self.melds[-1]), called, self.rules)
        elif kind == "ankan":
            self.melds.append(shown)
        elif kind == "kakan":
            if shown * 3 not in self.melds:
                raise InputError(f"seat {self.seat} has no pong of {NAMES[shown[0]]} to add to")
            self.melds[self.melds.index(shown * 3)] += shown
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

    def _actions(self, kind: str, first: int) -> tuple[str, ...]:
        actions = ["pass", "win"]
        is_last = self.wall is not None and not self.wall.turns_left(first)
        if kind == "dahai" and not self.in_riichi and not is_last:
            actions.append("pong")
            if self.wall is None or self.wall.allows_kong(self.seat):
                actions.append("kong")
            if self.rules.chow_calls and first == self.seat:
                actions.append("chow")
        return tuple(actions)

    def _barred(self) -> set[int]:
        held = set(self.hand)
        if self.in_riichi:
            barred = held - {self.drawn}
        elif self.seat in self.declared:
            # Riichi asks for a ready shape, even if every tile that it waits for is gone.
            position = Position(counts_of(self.hand), b"", self.rules)
            barred = {one for one in held if engine.deficiency(position.discard(one).blind()) > 1}
        else:
            barred = held & self.swaps
        # A table that let it come to this plays by looser rules, and some tile must go.
        return set() if barred == held else barred

    def _draws(self, first: int) -> int | None:
        if self.wall is None:
            return None
        wait = (self.seat - first) % self.players
        return len(range(wait, self.wall.turns_left(first), self.players))


def advance(
    table: Table | None, event: Event, seat: int, rules: Rules | None
) -> tuple[Table | None, bool]:
    """Return the table after any event, and whether the event gives the seat a decision."""
    kind = field(event, "type", str)
    if kind in _MOVES or kind == "dora":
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


def _shown(kind: str, event: Event) -> list[int]:
    """Return the tiles that a move takes out of the actor's concealed hand."""
    if kind in ("dahai", "kakan"):
        return [tile(event, "pai")]
    if kind in _CONSUMED:
        # A called tile was on the table already.
        shown = tiles(event, "consumed")
        meld = tuple(sorted(shown if kind == "ankan" else [*shown, tile(event, "pai")]))
        if len(shown) != _CONSUMED[kind] or not (
            meld in CHOWS if kind == "chi" else meld[0] == meld[-1]
        ):
            raise InputError(f"{reprlib.repr(spell(meld))} is no {kind}")
        return shown
    return [_NORTH] if kind in NORTH_SET_ASIDE else []
