"""Work out the useful tiles, the discards, the calls and a nearest winning hand."""

from collections.abc import Container, Iterable, Iterator
from operator import attrgetter

from mahjong_deficiency._analysis.nearest import nearest_win
from mahjong_deficiency._analysis.results import (
    NO_TILES,
    Analysis,
    Call,
    Discard,
    MaskedTiles,
    Outlook,
)
from mahjong_deficiency.models.calls import legal_calls
from mahjong_deficiency.models.counts import Tiles
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position, read_offer, read_position
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.tiles import KINDS, NAMES, add, spell, spell_counts
from mahjong_deficiency.solvers.sweep import engine
from mahjong_deficiency.solvers.sweep.reference import each_kind

_DEFICIENCY = attrgetter("deficiency")


def analyze(
    hand: Tiles,
    kb: Tiles | None = None,
    *,
    seen: Tiles | None = None,
    melds: Iterable[str] = (),
    rules: str | Rules = "standard",
    offered: str | None = None,
) -> Analysis:
    """Return the exact deficiency of a hand, and what to draw, discard or call.

    Parameters
    ----------
    hand, kb, seen, melds, rules
        The position, as for `deficiency`.
    offered
        A tile that another player has just discarded, for a hand of 3n+1 tiles. That copy is in
        neither `kb` nor `seen`.

    Raises
    ------
    InputError
        If the tiles cannot be read, or cannot exist together under the rules.
    TypeError
        If an argument has the wrong type.

    Examples
    --------
    >>> analyze("123m456p789s23s11z", seen="111s").useful
    {'1s': 1, '4s': 4}
    >>> analyze("123m456p789s235s11z", seen="1111s").discards[0].tile
    '2s'
    """
    if offered is None:
        return advise(read_position(hand, kb, seen=seen, melds=melds, rules=rules))
    position, kind = read_offer(hand, kb, seen=seen, melds=melds, rules=rules, offered=offered)
    if position.must_discard:
        raise InputError(
            f"offered: a hand of {sum(position.hand)} tiles is about to discard, "
            "and only a hand of 3n+1 can call"
        )
    return advise(position, offered=kind)


def advise(
    position: Position,
    *,
    offered: int | None = None,
    legal: Container[int] = range(KINDS),
    actions: Container[str] = ("pass", "win", "pong", "kong", "chow"),
    draws: int | None = None,
    detours: int | None = None,
) -> Analysis:
    """Analyze a checked position, where only these discards and these actions are allowed."""
    discards = []
    useful = dead = 0
    if position.must_discard:
        deficiency, blind = engine.deficiency(position), engine.deficiency(position.blind())
        discards = rank_discards(position, legal)
    else:
        (deficiency, useful), (blind, dead) = map(engine.useful, (position, position.blind()))
    first = NAMES.index(min(discards, key=_DEFICIENCY).tile) if discards else None
    target, draw, drop = nearest_win(position, first, deficiency)
    calls = () if offered is None else _calls(position, offered)
    return Analysis(
        hand=spell_counts(position.hand),
        melds=tuple(map(spell, position.melds)),
        kb=spell_counts(position.kb),
        rules=position.rules,
        offered=None if offered is None else NAMES[offered],
        deficiency=deficiency,
        blind_deficiency=blind,
        target=target,
        draw=draw,
        drop=drop,
        useful=MaskedTiles(useful, position.kb),
        dead=tuple(NAMES[kind] for kind in each_kind(dead) if not position.kb[kind]),
        discards=tuple(discards),
        calls=tuple(sorted((call for call in calls if call.action in actions), key=rank)),
    )


def rank(outlook: Outlook) -> tuple[float, int]:
    """Return a key that puts the most efficient choice first."""
    return outlook.deficiency, -outlook.useful_count


def rank_discards(position: Position, legal: Container[int] = range(KINDS)) -> list[Discard]:
    """Return every legal discard of a hand of 3n+2 tiles, the most efficient first."""
    return [
        Discard(tile=NAMES[kind], deficiency=deficiency, useful=MaskedTiles(useful, position.kb))
        for kind, deficiency, _, useful in engine.discards(position)
        if kind in legal
    ]


def _calls(position: Position, offered: int) -> Iterator[Call]:
    deficiency, useful = engine.useful(position)
    yield Call(action="pass", deficiency=deficiency, useful=MaskedTiles(useful, position.kb))
    if engine.deficiency(position._replace(hand=add(position.hand, [offered]))) == 0:
        yield Call(action="win", deficiency=0, useful=NO_TILES)
    for action, meld, after, legal in legal_calls(position, offered):
        tile = None
        if legal:
            kind, deficiency, _, useful = next(
                one for one in engine.discards(after) if one[0] in legal
            )
            tile = NAMES[kind]
        else:
            deficiency, useful = engine.useful(after)
        yield Call(
            action=action,
            meld=spell(meld),
            discard=tile,
            deficiency=deficiency,
            useful=MaskedTiles(useful, position.kb),
        )
