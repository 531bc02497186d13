"""Wild tiles: which tiles are jokers, and what the others play as."""

from collections.abc import Iterable
from typing import NamedTuple

from mahjong_deficiency.models.counts import Tiles, read_tile, read_tiles
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.tiles import NAMES, is_meld, spell

MOST_WILD_COPIES = 8


class Jokers(NamedTuple):
    """The wild kinds, and the kind whose tiles play as the face of the only wild one.

    A *natural* is any tile but a joker. Its *face* is the kind that it plays as: its own, unless
    it is the stand-in.

    >>> jokers = Jokers(kinds=(4,), stand_in=31)
    >>> NAMES[jokers.face(31)], NAMES[jokers.face(0)]
    ('5m', '1m')
    """

    kinds: tuple[int, ...] = ()
    stand_in: int | None = None

    def among(self, counts: bytes) -> int:
        """Return how many of some tiles are jokers."""
        return sum(counts[kind] for kind in self.kinds)

    def naturals(self, counts: bytes) -> bytes:
        """Return the other tiles, each counted under its face."""
        faces = bytearray(counts)
        for kind in self.kinds:
            faces[kind] = 0
        if self.stand_in is not None:
            faces[self.kinds[0]], faces[self.stand_in] = counts[self.stand_in], 0
        return bytes(faces)

    def face(self, kind: int) -> int:
        """Return the kind that a natural plays as."""
        return self.kinds[0] if kind == self.stand_in else kind

    def natural(self, face: int) -> int | None:
        """Return the kind of the naturals that play as a face, or None if only jokers can."""
        if face in self.kinds:
            return self.stand_in
        return None if face == self.stand_in else face

    def is_meld(self, kinds: Iterable[int]) -> bool:
        """Tell whether the faces of some tiles are a pong, a kong or a chow."""
        return is_meld(kinds if self.stand_in is None else map(self.face, kinds))


NO_JOKERS = Jokers()


def read_jokers(wild: Tiles, stand_in: str | None, in_play: bytes, rules: str) -> Jokers:
    """Check the wild kinds and the stand-in against the kinds in play under the named rules."""
    kinds = tuple(kind for kind, n in enumerate(read_tiles(wild, "wild").counts) if n)
    substitute = None if stand_in is None else read_tile(stand_in, "stand_in")
    for what, kind in [*(("wild", kind) for kind in kinds), ("stand_in", substitute)]:
        if kind is not None and not in_play[kind]:
            raise InputError(f"{what}: {rules} rules have no {NAMES[kind]}")
    if substitute is not None and len(kinds) > 1:
        raise InputError(
            f"stand_in: {NAMES[substitute]} can play as the face of one wild kind, "
            f"but {len(kinds)} are wild ({spell(kinds)})"
        )
    # In a round where the stand-in is itself wild, or nothing is, it has no face to take.
    return Jokers(kinds, substitute if kinds and substitute not in kinds else None)
