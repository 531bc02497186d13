"""Check what a caller asks of a search: its draws, its detours and its effort."""

import math
import operator
from typing import Any

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position

#: The most work that one position may take, with all its calls. `twin` shows how it is counted.
WORK_LIMIT = 50_000_000

_MOST_WORK = 2**62


def read_draws(draws: Any, position: Position) -> int:
    """Check a caller's number of draws against the KB."""
    count = read_count(draws, "draws")
    if count > (size := sum(position.kb)):
        raise InputError(f"draws is {count}, but the KB holds only {size}")
    return count


def read_count(value: Any, name: str) -> int:
    """Check a caller's whole number that may not be negative."""
    # An array's element lists as a Python value, and as None if it is masked.
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {value!r:.40}")
    if (count := operator.index(value)) < 0:
        raise InputError(f"{name} must not be negative, but is {count}")
    return count


def read_effort(effort: Any) -> int:
    """Check a caller's effort, and return the limit on the work."""
    if type(effort) is not float and (isinstance(effort, bool) or not hasattr(effort, "__float__")):
        raise TypeError(f"effort must be a number, not {effort!r:.40}")
    if not 0 < effort < math.inf:
        raise InputError(f"effort must be a finite number above 0, not {effort}")
    return round(min(float(min(effort, _MOST_WORK)) * WORK_LIMIT, _MOST_WORK))
