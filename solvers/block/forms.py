"""The block method under a rule set: the least over its void suits and winning forms.

The other forms have no blocks to find, and are counted exactly. A minimum of numbers that each
keep the block method's promise keeps it too.
"""

from collections.abc import Callable, Iterable, Iterator

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency
from mahjong_deficiency.models.rules import Form
from mahjong_deficiency.models.tiles import HONOURS, KNITTED, ORPHANS, remove, without_suit
from mahjong_deficiency.solvers.block.algorithm import as_printed, repaired

_MeldsAndEye = Callable[[bytes, bytes, int], Deficiency]


def deficiency(position: Position) -> Deficiency:
    """Return the deficiency: exact if 4 or less or incompletable, and otherwise a lower bound."""
    return min(_costs(position, repaired), default=INCOMPLETABLE)


def printed_deficiency(position: Position) -> Deficiency:
    """Return the answer of the algorithm as the paper prints it, for audits and experiments."""
    return min(_costs(position, as_printed), default=INCOMPLETABLE)


def _costs(position: Position, melds_and_eye: _MeldsAndEye) -> Iterator[Deficiency]:
    needed, forms = position.melds_needed, position.forms
    for void in position.voids:
        hand, kb = without_suit(position.hand, void), without_suit(position.kb, void)
        if Form.MELDS in forms:
            yield melds_and_eye(hand, kb, needed)
        if Form.SEVEN_PAIRS in forms:
            yield _seven_pairs(hand, kb, position.rules.distinct_pairs)
        if Form.THIRTEEN_ORPHANS in forms:
            second = min(_copy(2, hand[kind], kb[kind]) for kind in ORPHANS)
            yield sum(_first_copies(ORPHANS, hand, kb)) + second
        for knitted in KNITTED if Form.HONOURS_AND_KNITTED in forms else ():
            yield sum(sorted(_first_copies(knitted + HONOURS, hand, kb))[:14])
        for knitted in KNITTED if Form.KNITTED_STRAIGHT in forms else ():
            if (nine := sum(_first_copies(knitted, hand, kb))) != INCOMPLETABLE:
                borrowed = [kind for kind in knitted if not hand[kind]]
                yield nine + melds_and_eye(remove(hand, knitted), remove(kb, borrowed), needed - 3)


def _copy(nth: int, held: int, left: int) -> Deficiency:
    """Return the cost of a kind's nth copy."""
    return 0 if nth <= held else 1 if nth <= held + left else INCOMPLETABLE


def _first_copies(kinds: Iterable[int], hand: bytes, kb: bytes) -> list[Deficiency]:
    return [_copy(1, hand[kind], kb[kind]) for kind in kinds]


def _seven_pairs(hand: bytes, kb: bytes, distinct: bool) -> Deficiency:
    pairs = [
        _copy(nth - 1, held, left) + _copy(nth, held, left)
        for held, left in zip(hand, kb, strict=True)
        for nth in ((2,) if distinct else (2, 4))
    ]
    return sum(sorted(pairs)[:7])
