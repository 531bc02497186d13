"""What a ``start_kyoku`` event says of the table: who plays, by what rules, from what wall."""

from mahjong_deficiency._games.ledger import Ledger
from mahjong_deficiency._games.walls import OwnWalls, SharedWall
from mahjong_deficiency._logs.events import KIND_OF, Event, field, is_hidden
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.rules import RULE_SETS, Rules, tile_set

_WINDS = ("E", "S", "W", "N")
_NOT_IN_SANMA = range(1, 8)
_NAMES_NOT_IN_SANMA = tuple(name for name, kind in KIND_OF.items() if kind in _NOT_IN_SANMA)
# Four players share 100,000 points, less the riichi sticks on the table. Three never do.
_POINTS_OF_FOUR = range(90_001, 100_001)


def is_for_three(rules: Rules) -> bool:
    """Whether the rules leave out 2m to 8m, as three-player games do."""
    return not any(tile_set(rules)[kind] for kind in _NOT_IN_SANMA)


def count_players(start: Event, rules: Rules | None, before: int | None) -> int:
    """Return how many play. `before` is the answer for the game's previous round, if any.

    Three-player streams often keep a fourth slot, with a hidden hand and no points. A fourth
    player who has lost every point looks much the same, to a seat that sees only its own hand.
    """
    hands = [hand for hand in field(start, "tehais", list) if hand]
    if len(hands) != 4 or not is_hidden(hands[3]):
        return len(hands)
    if rules:
        return 3 if is_for_three(rules) else 4
    shown = [name for hand in hands if isinstance(hand, list) for name in hand]
    if any(name in _NAMES_NOT_IN_SANMA for name in [*shown, start.get("dora_marker")]):
        return 4
    scores = start.get("scores")
    if not isinstance(scores, list) or {*map(type, scores)} != {int}:
        return 4 if any(map(is_hidden, hands[:3])) else 3
    if any(scores[3:]):
        return 4
    if len(scores) == 3 or round_name(start) == "E1-0" or not any(map(is_hidden, hands[:3])):
        return 3
    return before or (4 if sum(scores) in _POINTS_OF_FOUR else 3)


def rules_of(start: Event, players: int) -> Rules:
    """Return the rules that the event names, or else the Japanese ones for so many players."""
    name = start.get("rules")
    if isinstance(name, str) and name in RULE_SETS:
        return RULE_SETS[name]
    return RULE_SETS["sanma" if players == 3 else "riichi"]


def wall_of(start: Event, players: int, rules: Rules) -> SharedWall | OwnWalls:
    """Return what is left to draw after the deal."""
    if "walls" not in start:
        left = sum(tile_set(rules)) - players * (rules.largest_hand - 1)
        return SharedWall(left, opening=() if players == 4 else None)
    walls = field(start, "walls", list)
    if [*map(type, walls)] != [int] * players:
        raise InputError(f"'walls' must be a number for each of the {players} players")
    return OwnWalls(list(walls))


def ledger_of(start: Event, players: int, seat: int) -> Ledger:
    """Return a seat's record as it stands before any tile is seen."""
    wind, dealer, winds = start.get("bakaze"), start.get("oya"), None
    if dealer is None and type(number := start.get("kyoku")) is int:
        dealer = number - 1
    if wind in _WINDS and type(dealer) is int and 0 <= dealer < players:
        winds = (start["bakaze"], _WINDS[(seat - dealer) % players])
    scores = start.get("scores")
    score = scores[seat] if isinstance(scores, list) and seat < len(scores) else None
    red_fives, open_tanyao = (
        key not in start or field(start, key, bool) for key in ("red_fives", "open_tanyao")
    )
    return Ledger(winds, score if type(score) is int else None, red_fives, open_tanyao)


def round_name(start: Event) -> str:
    """Return the wind, number and repeats, such as ``E1-0``."""
    return "{}{}-{}".format(*(start.get(key, "?") for key in ("bakaze", "kyoku", "honba")))
