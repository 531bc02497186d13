"""A position, and the one door through which every position is checked."""

from collections.abc import Iterable
from operator import gt, sub
from typing import NamedTuple

from mahjong_deficiency.models.counts import read_tiles
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.melds import Meld, read_melds
from mahjong_deficiency.models.rules import Form, Rules, read_rules, tile_set
from mahjong_deficiency.models.tiles import (
    COPIES,
    NAMES,
    NUMBER_SUITS,
    add,
    counts_of,
    remove,
    suit_of,
)


class Position(NamedTuple):
    """A hand and the tiles that it can still draw, as counts. Solvers trust it to be legal."""

    hand: bytes
    kb: bytes
    rules: Rules
    melds: tuple[Meld, ...] = ()

    @property
    def melds_needed(self) -> int:
        """How many melds the concealed tiles must make beside the eye."""
        return sum(self.hand) // 3

    @property
    def must_discard(self) -> bool:
        """Whether the hand has 3n+2 tiles."""
        return sum(self.hand) % 3 == 2

    @property
    def forms(self) -> list[Form]:
        """The winning forms that a hand of this size can still reach."""
        needed = self.melds_needed
        return [Form(form) for form in self.rules.forms if needed >= _FEWEST_MELDS.get(form, 4)]

    @property
    def voids(self) -> tuple[str | None, ...]:
        """The choices of a suit to lack."""
        return void_choices(self.rules, self.melds)

    def draw(self, kind: int) -> "Position":
        """Return the position after a tile moves from the KB to the hand."""
        return self._replace(hand=add(self.hand, [kind]), kb=remove(self.kb, [kind]))

    def discard(self, kind: int) -> "Position":
        """Return the position after a discard. The tile does not return to the KB."""
        return self._replace(hand=remove(self.hand, [kind]))

    def blind(self) -> "Position":
        """Return the position as a calculator that sees only the concealed tiles takes it."""
        return self._replace(kb=bytes(map(sub, tile_set(self.rules), self.hand)))


# A form's fixed tiles stand in for this many melds. The others take the whole hand.
_FEWEST_MELDS: dict[str, int] = {Form.MELDS: 0, Form.KNITTED_STRAIGHT: 3}


def void_choices(rules: Rules, melds: Iterable[Meld] = ()) -> tuple[str | None, ...]:
    """List the suits that a winning hand may lack: ``(None,)`` if it need lack none."""
    if not rules.lacks_suit:
        return (None,)
    melded = {suit_of(meld[0]) for meld in melds}
    return tuple(s for s in NUMBER_SUITS if rules.void in (None, s) and s not in melded)


def read_position(
    hand: object,
    kb: object = None,
    *,
    seen: object = None,
    melds: object = (),
    rules: str | Rules = "standard",
    offered: int | None = None,
) -> Position:
    """Check a caller's arguments, and return the position that they describe.

    `offered` is a tile on the table that none of the other arguments counts.

    Raises
    ------
    InputError
        If the tiles cannot be read, or cannot exist together under the rules.
    TypeError
        If an argument has the wrong type.
    """
    rules = read_rules(rules)
    if kb is not None and seen is not None:
        raise InputError("give kb (what is available) or seen (what is gone), not both")
    held = read_tiles(hand, "hand")
    parts = {"hand": held.counts}
    if open_melds := read_melds(melds, rules):
        _check_room(sum(held.counts), len(open_melds), rules)
        parts["melds"] = counts_of(kind for meld in open_melds for kind in meld)
    if offered is not None:
        parts["offered"] = counts_of([offered])
    for what, tiles in (("kb", kb), ("seen", seen)):
        if tiles is not None:
            table = read_tiles(tiles, what)
            if held.in_paper_letters and table.in_27_numbers:
                raise _ambiguous_order(what)
            parts[what] = table.counts
    rest = _unlisted(parts, rules)
    _check_size(sum(held.counts), rules)
    return Position(held.counts, parts.get("kb", rest), rules, open_melds)


def _check_size(size: int, rules: Rules) -> None:
    if size > rules.largest_hand:
        raise InputError(
            f"hand: {size} tiles, but {rules.name} rules allow at most {rules.largest_hand}"
        )
    if size % 3 == 0:
        raise InputError(
            f"hand: {size} tiles, but a hand has 3n+1 or 3n+2, "
            f"such as {rules.largest_hand - 1} or {rules.largest_hand}"
        )


def _check_room(size: int, melds: int, rules: Rules) -> None:
    _check_size(size, rules)
    if melds > (room := rules.melds - size // 3):
        raise InputError(
            f"melds: {melds} listed, but a hand of {size} tiles leaves room for {room}"
        )


def _unlisted(parts: dict[str, bytes], rules: Rules) -> bytes:
    """Return the tiles in play that no part lists. The parts may not list more than exist."""
    left = tile_set(rules)
    for what, counts in parts.items():
        try:
            left = bytes(map(sub, left, counts))
        except ValueError:
            kind = list(map(gt, counts, left)).index(True)
            if not tile_set(rules)[kind]:
                raise InputError(f"{what}: {rules.name} rules have no {NAMES[kind]}") from None
            shares = {name: part[kind] for name, part in parts.items() if part[kind]}
            listed = ", ".join(f"{count} in {name}" for name, count in shares.items())
            raise InputError(
                f"{sum(shares.values())} copies of {NAMES[kind]} ({listed}), "
                f"but only {COPIES} exist"
            ) from None
    return left


def _ambiguous_order(what: str) -> InputError:
    return InputError(
        f"{what}: beside a hand in B/C/D letters, 27 bare numbers could be in B, C, D order or in "
        "m, p, s order; write the paper's brackets, such as (343423013)(434434443)(334220344), "
        "or mpsz tiles, such as 3m99s"
    )
