"""Plain-text tables."""

from collections.abc import Sequence


def align(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    """Pad cells into columns. `sides` has ``<`` or ``>`` for each.

    >>> align([["a", "1"], ["bcd", "23"]], "<>")
    ['a     1', 'bcd  23']
    """
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    formats = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
    return ["  ".join(map(format, row, formats)).rstrip() for row in rows]
