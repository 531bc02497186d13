"""Work out the useful tiles, the discards, the calls and a nearest winning hand."""

from collections.abc import Container, Iterable, Iterator, Sequence

from mahjong_deficiency._analysis.results import Analysis, Call, Discard, LiveTiles, Outlook
from mahjong_deficiency.models.calls import legal_calls
from mahjong_deficiency.models.counts import Tiles, read_tile
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position, read_position
from mahjong_deficiency.models.results import INCOMPLETABLE, from_byte
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.tiles import (
    KINDS,
    NAMES,
    add,
    kinds_of,
    remove,
    spell,
    spell_counts,
)
from mahjong_deficiency.solvers.sweep import engine, reference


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
    kind = None if offered is None else read_tile(offered, "offered")
    position = read_position(hand, kb, seen=seen, melds=melds, rules=rules, offered=kind)
    if kind is not None and position.must_discard:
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
    blind = position.blind()
    discards = rank_discards(position, legal) if position.must_discard else []
    useful: Outlook | None = None
    dead = []
    if not position.must_discard:
        useful, hoped = _outlooks([position, blind])
        dead = [tile for tile in hoped.useful if not position.kb[NAMES.index(tile)]]
    deficiency = engine.deficiency(position)
    won = position if deficiency == INCOMPLETABLE else _walk_to_win(position)
    calls = () if offered is None else _calls(position, offered)
    return Analysis(
        hand=spell_counts(position.hand),
        melds=tuple(map(spell, position.melds)),
        kb=spell_counts(position.kb),
        rules=position.rules,
        offered=None if offered is None else NAMES[offered],
        deficiency=deficiency,
        blind_deficiency=engine.deficiency(blind),
        target=reference.solve(won._replace(kb=bytes(KINDS))).target,
        draw=_difference(won.hand, position.hand),
        drop=_difference(position.hand, won.hand),
        useful=useful.useful if useful else LiveTiles({}),
        dead=tuple(dead),
        discards=tuple(discards),
        calls=tuple(sorted((call for call in calls if call.action in actions), key=rank)),
    )


def rank(outlook: Outlook) -> tuple[float, int]:
    """Return a key that puts the most efficient choice first."""
    return outlook.deficiency, -outlook.useful_count


def rank_discards(position: Position, legal: Container[int] = range(KINDS)) -> list[Discard]:
    """Return every legal discard of a hand of 3n+2 tiles, best first."""
    kinds = [kind for kind in range(KINDS) if position.hand[kind] and kind in legal]
    outlooks = _outlooks([position.discard(kind) for kind in kinds])
    discards = (
        Discard(tile=NAMES[kind], deficiency=after.deficiency, useful=after.useful)
        for kind, after in zip(kinds, outlooks, strict=True)
    )
    return sorted(discards, key=rank)


def _outlooks(positions: Sequence[Position]) -> list[Outlook]:
    results = engine.run(engine.Job.USEFUL, positions)
    return [
        Outlook(
            deficiency=from_byte(number),
            useful=LiveTiles({NAMES[kind]: position.kb[kind] for kind in kinds_of(flags)}),
        )
        for position, ((number,), flags) in zip(positions, results, strict=True)
    ]


def _walk_to_win(position: Position) -> Position:
    """Follow the advice until the hand is complete, so that the target agrees with it."""
    while engine.deficiency(position):
        if position.must_discard:
            position = position.discard(NAMES.index(rank_discards(position)[0].tile))
        useful = _outlooks([position])[0].useful
        position = position.draw(NAMES.index(max(useful, key=useful.__getitem__)))
    return position


def _difference(counts: bytes, others: bytes) -> tuple[str, ...]:
    return tuple(NAMES[kind] for kind in kinds_of(remove(counts, kinds_of(others))))


def _calls(position: Position, offered: int) -> Iterator[Call]:
    (now,) = _outlooks([position])
    yield Call(action="pass", deficiency=now.deficiency, useful=now.useful)
    taken = add(position.hand, [offered])
    if engine.deficiency(position._replace(hand=taken)) == 0:
        yield Call(action="win", deficiency=0, useful=LiveTiles({}))
    for action, meld, after, legal in legal_calls(position, offered):
        best = rank_discards(after, legal)[0] if legal else _outlooks([after])[0]
        yield Call(
            action=action,
            meld=spell(meld),
            discard=best.tile if isinstance(best, Discard) else None,
            deficiency=best.deficiency,
            useful=best.useful,
        )
