"""Run the sweep: in the C kernel where it is built, and in Python where it is not."""

import os
import warnings
from collections import defaultdict
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache

from mahjong_deficiency.models.position import Position, void_choices
from mahjong_deficiency.models.results import INCOMPLETABLE_BYTE, Deficiency, from_byte
from mahjong_deficiency.models.rules import Form, Rules, read_rules, tile_set
from mahjong_deficiency.models.tiles import KINDS, NUMBER_SUITS
from mahjong_deficiency.solvers.sweep import reference

_VARIABLE = "MAHJONG_DEFICIENCY_KERNEL"


class Job(IntEnum):
    """What to compute for a row. The values are those of `enum job` in kernel.h."""

    DEFICIENCY = 0
    USEFUL = 1
    DISCARDS = 2

    @property
    def widths(self) -> tuple[int, int]:
        """How many bytes of numbers, and of tiles, a row gives."""
        return ((1, 0), (1, KINDS), (KINDS, KINDS))[self]


def _choose_kernel() -> str:
    wanted = os.environ.get(_VARIABLE, "").strip().lower()
    if wanted == "python":
        return wanted
    try:
        from mahjong_deficiency.solvers.sweep import _kernel
    except ImportError:
        warnings.warn(
            "mahjong-deficiency has no compiled kernel here, so a far slower Python sweep serves. "
            "Install GCC or Clang and Python's headers, then install the package again.",
            RuntimeWarning,
            stacklevel=1,
        )
        return "python"
    paths = _kernel.paths()
    if wanted and wanted not in paths:
        warnings.warn(
            f"{_VARIABLE}={wanted!r} is ignored; this processor runs {', '.join(paths)} or python.",
            RuntimeWarning,
            stacklevel=1,
        )
    chosen = wanted if wanted in paths else paths[0]
    _kernel.select(chosen)
    return chosen


KERNEL = _choose_kernel()
COMPILED = KERNEL != "python"
if COMPILED:
    from mahjong_deficiency.solvers.sweep import _kernel

    kernel = _kernel


def pack(rules: str | Rules) -> bytes:
    """Return a caller's rules as `struct rules` of kernel.h."""
    rules = read_rules(rules)
    return _pack(rules, void_choices(rules))


@lru_cache(maxsize=256)
def _pack(rules: Rules, voids: tuple[str | None, ...]) -> bytes:
    flags = [*(form in rules.forms for form in Form), rules.distinct_pairs]
    form_bits = sum(flag << bit for bit, flag in enumerate(flags))
    void_bits = sum((suit in voids) << bit for bit, suit in enumerate((*NUMBER_SUITS, None)))
    return tile_set(rules).ljust(64, b"\0") + bytes([rules.melds, form_bits, void_bits])


def deficiency(position: Position) -> Deficiency:
    """Return the exact deficiency."""
    if not COMPILED:
        return reference.solve(position).deficiency
    return from_byte(kernel.one(position.hand, position.kb, _pack(position.rules, position.voids)))


def run(job: Job, positions: Sequence[Position]) -> list[tuple[bytes, bytes]]:
    """Return each position's numbers and tiles, as `struct batch` of kernel.h has them."""
    if not COMPILED:
        return [_run_in_python(job, position) for position in positions]
    alike = defaultdict(list)
    for place, position in enumerate(positions):
        alike[_pack(position.rules, position.voids)].append(place)
    results = [(b"", b"")] * len(positions)
    wide, broad = job.widths
    for rules, places in alike.items():
        hands = b"".join(positions[place].hand for place in places)
        kbs = b"".join(positions[place].kb for place in places)
        numbers, tiles = bytearray(wide * len(places)), bytearray(broad * len(places))
        if kernel.many(job, hands, kbs, rules, numbers, tiles) < len(places):
            raise ValueError(f"a position does not fit the job {job.name}")
        for row, place in enumerate(places):
            results[place] = (
                bytes(numbers[row * wide : (row + 1) * wide]),
                bytes(tiles[row * broad : (row + 1) * broad]),
            )
    return results


def _run_in_python(job: Job, position: Position) -> tuple[bytes, bytes]:
    if job is not Job.DISCARDS:
        number, _, useful = reference.solve(position)
        flags = bytes(kind in useful for kind in range(job.widths[1]))
        return bytes([int(min(number, INCOMPLETABLE_BYTE))]), flags
    numbers, copies = bytearray([INCOMPLETABLE_BYTE] * KINDS), bytearray(KINDS)
    for kind in range(KINDS):
        if position.hand[kind]:
            (numbers[kind],), flags = _run_in_python(Job.USEFUL, position.discard(kind))
            copies[kind] = sum(left for left, flag in zip(position.kb, flags, strict=True) if flag)
    return bytes(numbers), bytes(copies)
