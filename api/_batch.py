"""Many hands at once, as numpy arrays."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mahjong_deficiency._single import read_counted
from mahjong_deficiency._threads import read_threads, share
from mahjong_deficiency._threads import usable_cores as usable_cores
from mahjong_deficiency.models.counts import read_counts
from mahjong_deficiency.models.errors import InputError, SolverError
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.rules import Rules, read_rules
from mahjong_deficiency.models.tiles import COPIES, KINDS, NUMBER_KINDS
from mahjong_deficiency.solvers.sweep import engine
from mahjong_deficiency.solvers.sweep.engine import Job

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

# Rows for about 5 ms of work. Less would have threads queue for the GIL, and more would delay
# Ctrl-C and enlarge a converted piece of the input.
_LARGEST_PIECE = {Job.DEFICIENCY: 131072, Job.USEFUL: 32768, Job.DISCARDS: 4096}


def batch_deficiency(
    hands: ArrayLike,
    kbs: ArrayLike | None = None,
    *,
    rules: str | Rules = "standard",
    threads: int | None = None,
) -> NDArray[np.uint8]:
    """Return the exact deficiency of each hand, with 255 for incompletable.

    Parameters
    ----------
    hands
        Counts, of shape (N, 34) or (N, 27) and any integer type. Contiguous ``uint8`` rows of 34
        are read in place, and others are converted a piece at a time.
    kbs
        One KB for each hand, in the same way. Without it, nothing is gone.
    rules
        A rule set, or its name.
    threads
        How many threads to use at most. None means one for each core.

    Raises
    ------
    InputError
        If a shape is wrong, or a row is illegal. The message names the first such row.
    TypeError
        If the counts are not integers.

    Examples
    --------
    >>> from mahjong_deficiency import parse_tiles
    >>> batch_deficiency([parse_tiles("123m11z"), parse_tiles("13m11z")])
    array([0, 1], dtype=uint8)
    """
    return _run(Job.DEFICIENCY, hands, kbs, rules, threads)[0].reshape(-1)


def batch_useful(
    hands: ArrayLike,
    kbs: ArrayLike | None = None,
    *,
    rules: str | Rules = "standard",
    threads: int | None = None,
) -> NDArray[np.bool_]:
    """Return, for hands of 3n+1 tiles, whether drawing each kind lowers the deficiency.

    The shape is (N, 34). A kind with no copy in the KB is never useful. Parameters and errors
    are those of `batch_deficiency`.

    Examples
    --------
    >>> from mahjong_deficiency import parse_tiles
    >>> batch_useful([parse_tiles("23m11z")])[0].nonzero()[0].tolist()
    [0, 3]
    """
    return _run(Job.USEFUL, hands, kbs, rules, threads)[1].view(bool)


def batch_discards(
    hands: ArrayLike,
    kbs: ArrayLike | None = None,
    *,
    rules: str | Rules = "standard",
    threads: int | None = None,
) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """Return, for hands of 3n+2 tiles, the deficiency and the useful copies after each discard.

    Both have shape (N, 34), and a kind that is not held has 255 and 0. A discarded tile does
    not return to the KB. Parameters and errors are those of `batch_deficiency`.

    Examples
    --------
    >>> from mahjong_deficiency import parse_tiles
    >>> after, copies = batch_discards([parse_tiles("239m11z")])
    >>> int(after[0, 8]), int(copies[0, 8])
    (1, 8)
    """
    return _run(Job.DISCARDS, hands, kbs, rules, threads)


def _run(
    job: Job, hands: object, kbs: object, rules: str | Rules, threads: int | None
) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    import numpy as np

    rules, workers = read_rules(rules), read_threads(threads)
    held = _as_rows(hands, "hands")
    left = None if kbs is None else _as_rows(kbs, "kbs")
    if left is not None and len(left) != len(held):
        raise InputError(f"hands has {len(held)} rows, but kbs has {len(left)}")
    numbers, tiles = (np.empty((len(held), width), np.uint8) for width in job.widths)

    largest = _LARGEST_PIECE[job]
    step = min(largest, max(largest // 8, -(-len(held) // workers)))

    def check(row: int) -> Position:
        return _read_row(job, held[row], None if left is None else left[row], rules, row)

    def fill(first: int) -> None:
        piece = slice(first, first + step)
        rows = range(len(held))[piece]
        if not engine.COMPILED:
            for row, result in zip(rows, engine.run(job, list(map(check, rows))), strict=True):
                numbers[row], tiles[row] = map(list, result)
            return
        inputs = _as_bytes(held[piece]), None if left is None else _as_bytes(left[piece])
        done = engine.kernel.many(job, *inputs, engine.pack(rules), numbers[piece], tiles[piece])
        if done < len(rows):
            check(rows[done])
            raise SolverError(f"row {rows[done]} is legal, but the kernel refused it")

    share(fill, range(0, len(held), step), workers if engine.COMPILED else 1)
    return numbers, tiles


def _as_rows(value: object, what: str) -> NDArray[Any]:
    """Return an integer array of shape (N, 34) or (N, 27), without copying one."""
    import numpy as np

    if isinstance(value, list | tuple):
        try:
            rows = np.asarray(value)
        except ValueError:  # Rows of different lengths.
            return _read_each(value, what)
        if rows.dtype.kind not in "iu":
            return _read_each(value, what)
    elif (rows := np.asarray(value)).ndim == 0:
        raise TypeError(f"{what} must be rows of counts, not {type(value).__name__}")
    if rows.shape == (0,):
        return _read_each([], what)
    if rows.ndim != 2 or rows.shape[1] not in (KINDS, NUMBER_KINDS):
        raise InputError(f"{what} must have shape (N, 34) or (N, 27), not {rows.shape}")
    return rows if rows.dtype.kind in "iu" else _read_each(rows, what)


def _read_each(rows: Any, what: str) -> NDArray[np.uint8]:
    """Read rows that numpy cannot take as integers. Nearly always, this names the bad one."""
    import numpy as np

    counts = [read_counts(row, f"row {place}: {what}") for place, row in enumerate(rows)]
    return np.frombuffer(b"".join(counts), np.uint8).reshape(-1, KINDS)


def _as_bytes(rows: NDArray[Any]) -> NDArray[np.uint8]:
    """Return contiguous rows of 34 bytes, in which an illegal count is still illegal."""
    import numpy as np

    if rows.itemsize > 1:
        # Read as unsigned, a negative count is a huge one.
        unsigned = rows.view(rows.dtype.str.replace("i", "u"))
        rows = np.minimum(unsigned, COPIES + 1) if unsigned.max() > COPIES else rows
        rows = rows.astype(np.uint8)
    if rows.shape[1] < KINDS:
        rows = np.pad(rows, ((0, 0), (0, KINDS - rows.shape[1])))
    return np.ascontiguousarray(rows.view(np.uint8))


def _read_row(job: Job, hand: object, kb: object, rules: Rules, row: int) -> Position:
    try:
        position = read_counted(hand, kb, rules)
    except InputError as error:
        raise InputError(f"row {row}: {error}") from None
    if job is not Job.DEFICIENCY and position.must_discard != (job is Job.DISCARDS):
        size = "3n+2" if job is Job.DISCARDS else "3n+1"
        raise InputError(
            f"row {row}: hand: {sum(position.hand)} tiles, "
            f"but batch_{job.name.lower()} takes hands of {size}"
        )
    return position
