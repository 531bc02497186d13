"""What `analyze` returns. Tiles are names, such as ``"3m"`` and ``"7z"``."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from mahjong_deficiency.models.results import Deficiency, Target, to_json
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.tiles import NAMES


class LiveTiles(Mapping[str, int]):
    """A frozen mapping from tiles to their copies in the KB."""

    def __init__(self, copies: Mapping[str, int]) -> None:
        self._copies = dict(copies)

    def __getitem__(self, tile: str) -> int:
        return self._copies[tile]

    def __iter__(self) -> Iterator[str]:
        return iter(self._copies)

    def __len__(self) -> int:
        return len(self._copies)

    def __hash__(self) -> int:
        return hash(frozenset(self._copies.items()))

    def __repr__(self) -> str:
        return repr(self._copies)


class MaskedTiles(LiveTiles):
    """The same, from a bit for each kind. Most are never read, so the names wait until one is."""

    def __init__(self, mask: int, kb: bytes) -> None:
        self._mask, self._kb = mask, kb

    @cached_property
    def _copies(self) -> dict[str, int]:  # type: ignore[override]
        return {NAMES[kind]: left for kind, left in enumerate(self._kb) if self._mask >> kind & 1}


NO_TILES = LiveTiles({})


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """How far a hand is from winning, which draws bring it closer, and how likely it is to win."""

    deficiency: Deficiency
    useful: Mapping[str, int]
    win: float | None = None
    ready: float | None = None
    improving: Mapping[str, int] = NO_TILES
    points: float | None = None

    @property
    def useful_count(self) -> int:
        """How many copies of useful tiles the KB has."""
        return sum(self.useful.values())

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as JSON values."""
        return {
            "deficiency": to_json(self.deficiency),
            "useful": dict(self.useful),
            "useful_count": self.useful_count,
            "win": self.win,
            "ready": self.ready,
            "improving": dict(self.improving),
        }


@dataclass(frozen=True, kw_only=True)
class Discard(Outlook):
    """A `tile` to discard, with the `deficiency` and the `useful` tiles after it."""

    tile: str

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as JSON values."""
        return {"tile": self.tile, **super().to_dict()}


@dataclass(frozen=True, kw_only=True)
class Call(Outlook):
    """An answer to an offered tile, with the `deficiency` and the `useful` tiles after it.

    A pong or a chow makes a `meld`, and its figures are those after the best `discard`. A kong
    makes a meld too, but draws before it discards.
    """

    action: Literal["win", "pong", "kong", "chow", "pass"]
    meld: str | None = None
    discard: str | None = None

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as JSON values."""
        choice = {"action": self.action, "meld": self.meld, "discard": self.discard}
        return choice | super().to_dict()


@dataclass(frozen=True, kw_only=True, repr=False)
class Analysis(Outlook):
    """Exact advice on one position. It prints as a table.

    Attributes
    ----------
    hand, melds, kb, rules, offered
        The position, in mpsz notation.
    deficiency
        A whole number, or INCOMPLETABLE.
    blind_deficiency
        What it would be if nothing were gone, not even the tiles of its own melds.
    target, draw, drop
        One nearest winning hand, or None, and the tiles that turn the hand into it.
    useful
        For 3n+1 tiles: each tile whose draw lowers the deficiency, with its copies in the KB.
    win, ready
        With draws: the chance to be complete, and to be ready, within so many. For 3n+2 tiles,
        each is the best over the discards. None without draws, or if too far to search.
    improving
        With draws, for 3n+1 tiles: each tile that brings the hand no nearer but leaves more live
        useful copies, with its copies in the KB.
    draws, detours
        What the chances were worked out with.
    dead
        For 3n+1 tiles: those that would be useful if nothing were gone, and have no copy left.
    discards
        For 3n+2 tiles: every discard, by deficiency, then most useful copies, then tile order.
        With draws, `win` comes first, and most improving copies before tile order.
    calls
        With an offered tile: passing and every legal call, ranked alike. Passing wins a tie.
    """

    hand: str
    melds: tuple[str, ...]
    kb: str
    rules: Rules
    offered: str | None
    blind_deficiency: Deficiency
    target: Target | None
    draw: tuple[str, ...]
    drop: tuple[str, ...]
    dead: tuple[str, ...]
    discards: tuple[Discard, ...]
    calls: tuple[Call, ...]
    draws: int | None = None
    detours: int | None = None

    @property
    def shanten(self) -> Deficiency:
        """The deficiency less one: -1 for a complete hand, and 0 for a ready one."""
        return self.deficiency - 1

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as JSON values, with null for an incompletable hand's numbers."""
        return {
            "hand": self.hand,
            "melds": list(self.melds),
            "kb": self.kb,
            "rules": self.rules.name,
            "void": self.rules.void,
            "offered": self.offered,
            "draws": self.draws,
            "detours": self.detours,
            **super().to_dict(),
            "shanten": to_json(self.shanten),
            "blind_deficiency": to_json(self.blind_deficiency),
            "target": self.target.to_dict() if self.target else None,
            "draw": list(self.draw),
            "drop": list(self.drop),
            "dead": list(self.dead),
            "discards": [discard.to_dict() for discard in self.discards],
            "calls": [call.to_dict() for call in self.calls],
        }

    def __repr__(self) -> str:
        from mahjong_deficiency._views.analysis import as_text

        return as_text(self)

    def _repr_html_(self) -> str:
        from mahjong_deficiency._views.analysis import as_html

        return as_html(self)
