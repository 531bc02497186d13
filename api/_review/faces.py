"""A seat's tiles as *faces*: mpsz names in which a red five is ``0m``, ``0p`` or ``0s``."""

from collections.abc import Iterable
from typing import NamedTuple

from mahjong_deficiency._logs.events import CALLS, NORTH_SET_ASIDE, Event, tile
from mahjong_deficiency.models.tiles import NAMES

_RED = {"5m": "0m", "5p": "0p", "5s": "0s"}
_PLAIN = {red: five for five, red in _RED.items()}
_ORDER = {face: 2 * kind for kind, face in enumerate(NAMES)} | {
    red: 2 * NAMES.index(five) - 1 for five, red in _RED.items()
}


class ShownMeld(NamedTuple):
    """A meld's faces in order, and the one that was called: None for a closed kong."""

    tiles: tuple[str, ...]
    called: str | None

    @property
    def closed(self) -> bool:
        return self.called is None


class Faces:
    """One seat's hand, melds and discards in one round. A `Table` has checked each move."""

    def __init__(self, dealt: Iterable[str] = ()) -> None:
        self.hand = list(map(face_of, dealt))
        self.melds: list[ShownMeld] = []
        self.discards: list[str] = []
        self.drawn: str | None = None

    def move(self, kind: str, event: Event) -> None:
        """Follow any event of the seat's own."""
        if kind == "tsumo":
            self.drawn = face_of(event["pai"])
            self.hand.append(self.drawn)
        elif kind == "dahai":
            self.discards.append(self._take(face_of(event["pai"])))
            self.drawn = None
        elif kind in (*CALLS, "ankan"):
            faces = [self._take(face_of(name)) for name in event["consumed"]]
            called = face_of(event["pai"]) if kind in CALLS else None
            self.melds.append(ShownMeld(in_order([*faces, called] if called else faces), called))
        elif kind == "kakan":
            added = self._take(face_of(event["pai"]))
            for place, (faces_before, called) in enumerate(self.melds):
                if set(map(plain, faces_before)) == {plain(added)}:
                    self.melds[place] = ShownMeld(in_order([*faces_before, added]), called)
        elif kind in NORTH_SET_ASIDE:
            self._take("4z")

    def _take(self, face: str) -> str:
        """Take a tile from the hand. Where a log muddles its red fives, take the other five."""
        if face not in self.hand:
            face = _RED.get(face) or _PLAIN[face]
        self.hand.remove(face)
        return face


def plain(face: str) -> str:
    """Return the name of a face's kind.

    >>> plain("0p"), plain("7z")
    ('5p', '7z')
    """
    return _PLAIN.get(face, face)


def face_of(name: str) -> str:
    """Return the face of a tile in an mjai event.

    >>> face_of("5pr"), face_of("C")
    ('0p', '7z')
    """
    plain_name = NAMES[tile({"pai": name}, "pai")]
    is_red = plain_name in _RED and not set(name).isdisjoint("rR0赤")
    return _RED[plain_name] if is_red else plain_name


def in_order(faces: Iterable[str]) -> tuple[str, ...]:
    """Sort faces, with a red five before the plain ones."""
    return tuple(sorted(faces, key=_ORDER.__getitem__))
