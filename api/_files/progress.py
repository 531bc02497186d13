"""How work on a file tells its caller how far it is."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Protocol


class Progress(Protocol):
    """Opens a display for so much work, and gives a function that takes (how far, rows done)."""

    def __call__(
        self, total: int | None, *, wanted: bool = True
    ) -> AbstractContextManager[Callable[[int, int], None]]: ...
