"""One nearest winning hand: the one that following the advice leads to."""

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency, Target
from mahjong_deficiency.models.tiles import NAMES
from mahjong_deficiency.solvers.sweep import engine, groups
from mahjong_deficiency.solvers.sweep.reference import each_kind

_Names = tuple[str, ...]


def nearest_win(
    position: Position, first: int | None, deficiency: Deficiency
) -> tuple[Target | None, _Names, _Names]:
    """Return a target, and the tiles to draw and to drop for it.

    The way there discards `first`, if the hand must discard, and then always draws the useful tile
    with most copies and makes the most efficient discard.
    """
    drawn: list[int] = []
    dropped: list[int] = []
    if deficiency:
        if first is not None:
            position, dropped = position.discard(first), [first]
        deficiency, useful = engine.useful(position)
        if deficiency == INCOMPLETABLE:
            return None, (), ()
        for left in reversed(range(int(deficiency))):
            drawn.append(max(each_kind(useful), key=position.kb.__getitem__))
            position = position.draw(drawn[-1])
            if left:
                kind, _, _, useful = engine.discards(position)[0]
                position = position.discard(kind)
                dropped.append(kind)
    draw, drop = (tuple(map(NAMES.__getitem__, sorted(kinds))) for kinds in (drawn, dropped))
    return groups.target(position.hand, position.rules), draw, drop
