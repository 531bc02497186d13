"""Call the kernel's scorers, and read what they find."""

from array import array
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import Target, target_of
from mahjong_deficiency.models.rules import Form
from mahjong_deficiency.models.setting import Moment, Setting
from mahjong_deficiency.models.tiles import KINDS, kinds_of
from mahjong_deficiency.solvers.kernel import KERNEL
from mahjong_deficiency.solvers.scoring.tables import table

if KERNEL != "python":
    from mahjong_deficiency.solvers.kernel import _kernel

_FORMS = tuple(Form)


class Verdict(NamedTuple):
    """Why a win pays what it does.

    Attributes
    ----------
    points
        What it is expected to pay, with luck. With too few fan, that is 0.
    value
        Its han or fan, without luck. A yakuman is 13 han.
    items
        How many times it has each yaku, fan or kind of dora.
    """

    points: float
    value: int
    fu: int
    items: dict[str, int]
    form: Form
    groups: list[Sequence[int]]

    def target(self) -> Target:
        """Return the reading, with a name for each item, such as ``"dora x2"``."""
        names = [name + f" x{times}" * (times > 1) for name, times in self.items.items()]
        return replace(target_of(self.form, self.groups), yaku=tuple(names), points=self.points)


def always_legal(position: Position, setting: Setting) -> bool:
    """Tell whether the table alone makes every complete hand a legal win."""
    packed = table(position, setting)
    return _kernel.always_legal(packed)


def points(
    position: Position, setting: Setting, counts: bytes, lasts: Sequence[int]
) -> dict[int, float]:
    """Return the expected points of each last tile that makes a legal win."""
    packed = table(position, setting)
    worths = array("f", bytes(4 * KINDS))
    tried = sum(1 << last for last in set(lasts))
    _kernel.score(packed, position.hand, position.kb, counts, tried, bytearray(8), worths)
    return {last: worths[last] for last in lasts if worths[last]}


def judge(
    position: Position, setting: Setting, counts: bytes, last: int, moment: Moment | None = None
) -> Verdict | None:
    """Return the verdict on the best reading of a win, or None if it has no yaku or fan."""
    packed = table(position, setting, moment)
    # A win that is there for the taking borrows nothing from the KB.
    found = _kernel.judge(packed, counts if moment else position.hand, position.kb, counts, last)
    if found is None:
        return None
    worth, value, fu, items, reading = found
    named = {name.replace("_", " "): times for name, times in items.items()}
    form = _FORMS[reading[0]]
    return Verdict(worth, value, fu, named, form, _groups(form, counts, *reading[1:]))


def _groups(
    form: Form, counts: bytes, eye: int, pongs: int, chows: bytes, knitted: int
) -> list[Sequence[int]]:
    if not eye:
        tiles = kinds_of(counts)
        return [(kind, kind) for kind in tiles[::2]] if form is Form.SEVEN_PAIRS else [tiles]
    groups: list[Sequence[int]] = [_kinds(knitted)] if knitted else []
    groups += [range(first, first + 3) for first in chows]
    return [*groups, *([kind] * 3 for kind in _kinds(pongs)), _kinds(eye) * 2]


def _kinds(bits: int) -> list[int]:
    return [kind for kind in range(bits.bit_length()) if bits >> kind & 1]
