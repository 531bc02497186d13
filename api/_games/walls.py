"""What is left to draw: one wall for the table, or one for each player."""

from dataclasses import dataclass

_DEAD_WALL = 14
_REPLACEMENTS = 4


@dataclass
class SharedWall:
    """The Japanese wall. Its dead part is kept full, so a replacement tile costs a draw too."""

    tiles: int
    #: Who made each kong, and how many tiles the last one left.
    kongs: tuple[int, ...] = ()
    after_kong: int = 0

    def draw(self, actor: int) -> None:
        self.tiles -= 1

    def kong(self, actor: int) -> None:
        self.kongs, self.after_kong = (*self.kongs, actor), self.tiles - 1

    def turns_left(self, first: int) -> int:
        """Return how many draws the table has left, if `first` draws next and nobody calls."""
        # Four kongs end the round unless one player has them all, or the table is seen to play on.
        is_over = len(self.kongs) == _REPLACEMENTS and len(set(self.kongs)) > 1
        return 0 if is_over and self.tiles >= self.after_kong else max(0, self.tiles - _DEAD_WALL)

    def allows_kong(self, seat: int) -> bool:
        return len(self.kongs) < _REPLACEMENTS


@dataclass
class OwnWalls:
    """Botzone's walls. Each player has one, and play ends when the next to draw has run out."""

    tiles: list[int]

    def draw(self, actor: int) -> None:
        self.tiles[actor] -= 1

    def kong(self, actor: int) -> None:
        pass

    def turns_left(self, first: int) -> int:
        """Return how many draws the table has left, if `first` draws next and nobody calls.

        >>> OwnWalls([5, 5, 1, 5]).turns_left(first=0)
        6
        """
        in_order = self.tiles[first:] + self.tiles[:first]
        return max(0, min(wait + len(in_order) * left for wait, left in enumerate(in_order)))

    def allows_kong(self, seat: int) -> bool:
        return self.tiles[seat] > 0
