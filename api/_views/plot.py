"""Place a round's chances on a plot, in percent of its width and in pixels from its top."""

from collections.abc import Sequence
from typing import NamedTuple

from mahjong_deficiency._review.results import Verdict

_TOP, _BOTTOM = 20, 120
_LEFT, _RIGHT = 10, 99
_CEILINGS = (0.02, 0.1, 0.2, 0.4, 0.6, 0.8, 1.0)
# A short round is not stretched over the whole width.
_LEAST_TURNS = 12


class Point(NamedTuple):
    """A turn's place. The heights are None where the hand was too far for a chance."""

    verdict: Verdict
    x: float
    played: float | None
    best: float | None


class Plot(NamedTuple):
    """The points, the width that each has, and the heights and labels of the grid lines."""

    points: list[Point]
    step: float
    grid: list[tuple[float, str]]
    top: int = _TOP
    bottom: int = _BOTTOM


def plot(verdicts: Sequence[Verdict]) -> Plot:
    """Scale the chances of one round."""
    highest = max(one.best.after.win or 0.0 for one in verdicts)
    ceiling = next((one for one in _CEILINGS if one >= highest), 1.0)
    step = (_RIGHT - _LEFT) / max(len(verdicts), _LEAST_TURNS)

    def height(chance: float | None) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (chance or 0.0) / ceiling, 1)

    points = []
    for place, one in enumerate(verdicts):
        x = round(_LEFT + step * (place + 0.5), 2)
        heights = height(one.played.after.win), height(one.best.after.win)
        points.append(Point(one, x, None, None) if one.loss is None else Point(one, x, *heights))
    grid = [(height(chance), f"{chance:.0%}") for chance in (0, ceiling / 2, ceiling)]
    return Plot(points, round(step, 2), grid)
