"""Many hands at once, as numpy arrays."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mahjong_deficiency._threads import read_threads, share
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE_BYTE, to_byte
from mahjong_deficiency.models.rules import Rules, read_rules
from mahjong_deficiency.models.tiles import KINDS
from mahjong_deficiency.solvers.sweep import engine
from mahjong_deficiency.solvers.sweep.engine import Job

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

# Rows for about 5 ms of work. Less would have threads queue for the GIL, and more would delay
# Ctrl-C and enlarge a converted piece of the input.
_LARGEST_PIECE = {Job.DEFICIENCY: 131072, Job.USEFUL: 65536, Job.DISCARDS: 16384}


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
        Counts of shape (..., 34) or (..., 27), in any integer or floating type, or a sequence of
        texts. Contiguous ``uint8`` rows of 34 are read in place, and others are converted a piece
        at a time. Results have the same leading dimensions.
    kbs
        One KB for each hand, in the same way, or one for all. Without it, nothing is gone.
    rules
        A rule set, or its name.
    threads
        How many threads to use at most. None means one for each core.

    Raises
    ------
    InputError
        If a shape is wrong, or a row is illegal. The message names the first such row.
    TypeError
        If a count is not a whole number.

    Examples
    --------
    >>> batch_deficiency(["123m11z", "13m11z"])
    array([0, 1], dtype=uint8)
    """
    return _run(Job.DEFICIENCY, hands, kbs, rules, threads)[0][..., 0]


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
    >>> batch_useful(["23m11z"])[0].nonzero()[0].tolist()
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
    >>> after, copies = batch_discards(["239m11z"])
    >>> int(after[0, 8]), int(copies[0, 8])
    (1, 8)
    """
    return _run(Job.DISCARDS, hands, kbs, rules, threads)


def _run(
    job: Job, hands: object, kbs: object, rules: str | Rules, threads: int | None
) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    import numpy as np

    rules, largest = read_rules(rules), _LARGEST_PIECE[job]
    # One piece that the kernel can read in place is spared all that follows, unless a row is bad.
    if rows := _plain_rows(hands, kbs):
        workers = 1 if threads is None and rows <= largest // 8 else read_threads(threads)
        if rows <= (largest if workers == 1 else largest // 8):
            numbers, tiles = (np.empty((rows, width), np.uint8) for width in job.widths)
            if engine.many(job, hands, kbs, rules, numbers, tiles):
                return numbers, tiles

    from mahjong_deficiency._batch.rows import Batch

    batch, workers = Batch(hands, kbs, rules), read_threads(threads)
    numbers, tiles = (np.empty((len(batch), width), np.uint8) for width in job.widths)
    step = min(largest, max(largest // 8, -(-len(batch) // workers)))

    def fill(first: int) -> None:
        piece = slice(first, first + step)
        if not engine.many(job, *batch.counts(piece), batch.rules, numbers[piece], tiles[piece]):
            for row in (first + np.flatnonzero(numbers[piece, 0] == engine.ILLEGAL)).tolist():
                position = batch.position(row, job, f"batch_{job.name.lower()}")
                _fill_row(job, position, numbers[row], tiles[row])

    share(fill, range(0, len(batch), step), workers if engine.COMPILED else 1)
    wide, broad = job.widths
    return numbers.reshape(*batch.shape, wide), tiles.reshape(*batch.shape, broad)


def _plain_rows(hands: Any, kbs: Any) -> int:
    """Return how many rows there are, if they are all contiguous rows of 34 bytes, or else 0."""
    import numpy as np

    for rows in (hands,) if kbs is None else (hands, kbs):
        if type(rows) is not np.ndarray or rows.dtype != np.uint8 or not rows.flags.c_contiguous:
            return 0
        if rows.shape != (*hands.shape[:1], KINDS):
            return 0
    return len(hands)


def _fill_row(
    job: Job, position: Position, numbers: NDArray[np.uint8], tiles: NDArray[np.uint8]
) -> None:
    """Solve a row that only Python could read, such as a text with open melds."""
    if job is Job.DEFICIENCY:
        numbers[0] = to_byte(engine.deficiency(position))
    elif job is Job.USEFUL:
        _, useful = engine.useful(position)
        tiles[:] = [useful >> kind & 1 for kind in range(KINDS)]
    else:
        numbers[:], tiles[:] = INCOMPLETABLE_BYTE, 0
        for kind, deficiency, live, _ in engine.discards(position):
            numbers[kind], tiles[kind] = to_byte(deficiency), live
