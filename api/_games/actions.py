"""The moves that a table allows a seat on its own turn, and how mjai writes each move."""

from typing import Any, TypeAlias

from mahjong_deficiency._analysis.results import Call
from mahjong_deficiency._games.deal import is_for_three
from mahjong_deficiency._games.decision import waits
from mahjong_deficiency._games.moves import NORTH
from mahjong_deficiency._games.posing import is_japanese
from mahjong_deficiency._games.table import Table
from mahjong_deficiency._games.walls import SharedWall
from mahjong_deficiency._logs.events import MJAI_NAMES, NORTH_SET_ASIDE, Event
from mahjong_deficiency._logs.events import tile as tile_in
from mahjong_deficiency.models.melds import read_meld
from mahjong_deficiency.models.tiles import COPIES, NAMES, counts_of, remove

Action: TypeAlias = dict[str, Any]

_RIICHI_STICK = 1000
_CALLS = {"chow": "chi", "pong": "pon", "kong": "daiminkan"}


def may_riichi(table: Table, tile: str) -> bool:
    """Whether the seat may declare riichi with this discard."""
    ledger, wall = table.ledger, table.wall
    if not (ledger and wall and is_japanese(table.rules)) or table.seat in table.declared:
        return False
    return (
        len(table.melds) == len(ledger.concealed_kongs)
        and (ledger.score is None or ledger.score >= _RIICHI_STICK)
        and wall.turns_left(table.seat) >= table.players
        and bool(_waits_without(table, [NAMES.index(tile)]))
    )


def ends_round(table: Table) -> bool:
    """Whether a kong of the seat's would end the round in a draw."""
    return isinstance(table.wall, SharedWall) and table.wall.ends_with_kong(table.seat)


def own_kongs(table: Table) -> list[str]:
    """List the tiles of which the seat may make a concealed or an added kong."""
    if not (_may_replace(table) and table.wall and table.wall.allows_kong(table.seat)):
        return []
    held = sorted(set(table.hand))
    kinds = [one for one in held if table.hand.count(one) == COPIES or [one] * 3 in table.melds]
    if table.in_riichi:
        kinds = [
            kind
            for kind in kinds
            if kind == table.drawn
            and _waits_without(table, [kind]) == _waits_without(table, [kind] * COPIES)
        ]
    return [NAMES[kind] for kind in kinds]


def may_set_north_aside(table: Table) -> bool:
    """Whether the seat may set a North aside."""
    is_free = table.drawn == NORTH if table.in_riichi else NORTH in table.hand
    return is_free and is_for_three(table.rules) and _may_replace(table)


def discard(table: Table, tile: str) -> Action:
    """Write a discard. Of a plain five and a red one, the plain one goes."""
    kind = NAMES.index(tile)
    is_red_drawn = bool(table.ledger and table.ledger.red_last)
    drawn = None if table.drawn is None else _name(table.drawn, is_red_drawn)
    name = drawn if table.in_riichi else _held(table, kind)[0]
    return {"type": "dahai", "actor": table.seat, "pai": name, "tsumogiri": name == drawn}


def call(table: Table, offer: Event, choice: Call) -> Action:
    """Write an answer to an offer. A meld takes the red five, which is safe there."""
    if choice.action == "win":
        return win(table, offer)
    if choice.meld is None:
        return {"type": "none"}
    kinds = list(read_meld(choice.meld))
    name = _last_name(table, offer)
    kinds.remove(MJAI_NAMES.index(name.removesuffix("r")))
    own = [one for kind in sorted(set(kinds)) for one in _held(table, kind)[-kinds.count(kind) :]]
    claim = {"actor": table.seat, "target": offer["actor"], "pai": name, "consumed": own}
    return {"type": _CALLS[choice.action], **claim}


def win(table: Table, move: Event) -> Action:
    """Write a win on the tile of a draw or an offer."""
    name = _last_name(table, move)
    return {"type": "hora", "actor": table.seat, "target": move["actor"], "pai": name}


def kong(table: Table, tile: str) -> Action:
    """Write a concealed or an added kong."""
    held = _held(table, kind := NAMES.index(tile))
    if len(held) == COPIES:
        return {"type": "ankan", "actor": table.seat, "consumed": held}
    has_red = bool(table.ledger and kind in table.ledger.red_melded)
    pong = [_name(kind), _name(kind), _name(kind, has_red)]
    return {"type": "kakan", "actor": table.seat, "pai": held[0], "consumed": pong}


def _may_replace(table: Table) -> bool:
    """Whether the seat has drawn, and the wall has a tile to replace one that it lays down."""
    if table.drawn is None or table.wall is None:
        return False
    return table.wall.turns_left((table.seat + 1) % table.players) > 0


def _waits_without(table: Table, kinds: list[int]) -> set[int]:
    return waits(remove(counts_of(table.hand), kinds), table.rules)


def _held(table: Table, kind: int) -> list[str]:
    """Name the seat's copies of a kind, the plain ones first."""
    red = table.ledger.red_held[kind] if table.ledger else 0
    return [_name(kind)] * (table.hand.count(kind) - red) + [_name(kind, red=True)] * red


def _last_name(table: Table, move: Event) -> str:
    kind = NORTH if move["type"] in NORTH_SET_ASIDE else tile_in(move, "pai")
    return _name(kind, bool(table.ledger and table.ledger.red_last))


def _name(kind: int, red: bool = False) -> str:
    return MJAI_NAMES[kind] + "r" * red
