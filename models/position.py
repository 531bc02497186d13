"""A position, and the one door through which every position is checked."""

from collections.abc import Iterable, Sequence
from operator import gt
from typing import NamedTuple, cast

from mahjong_deficiency.models.counts import only, plain_counts, read_tile, read_tiles, texts_in
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.jokers import Jokers
from mahjong_deficiency.models.melds import (
    Meld,
    check_calls,
    marked_melds,
    meld_texts,
    read_meld,
    written_melds,
)
from mahjong_deficiency.models.notation import Group, in_botzone_letters
from mahjong_deficiency.models.rules import Form, Rules, jokers_of, read_rules, tile_set
from mahjong_deficiency.models.tiles import (
    COPIES,
    NAMES,
    NUMBER_SUITS,
    add,
    counts_of,
    difference,
    remove,
    spell,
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
        forms = cast("tuple[Form, ...]", self.rules.forms)
        return [form for form in forms if needed >= _FEWEST_MELDS.get(form, 4)]

    @property
    def voids(self) -> tuple[str | None, ...]:
        """The choices of a suit to lack."""
        return void_choices(self.rules, self.melds)

    def draw(self, kind: int) -> "Position":
        """Return the position after a tile moves from the KB to the hand."""
        return Position(add(self.hand, [kind]), remove(self.kb, [kind]), self.rules, self.melds)

    def discard(self, kind: int) -> "Position":
        """Return the position after a discard. The tile does not return to the KB."""
        return Position(remove(self.hand, [kind]), self.kb, self.rules, self.melds)

    def blind(self) -> "Position":
        """Return the position as a calculator that sees only the concealed tiles takes it."""
        unseen = _unlisted({"hand": self.hand}, self.rules)
        return Position(self.hand, unseen, self.rules, self.melds)


_NOTHING = counts_of([])
# A form's fixed tiles stand in for this many melds. The others take the whole hand.
_FEWEST_MELDS: dict[str, int] = {Form.MELDS: 0, Form.KNITTED_STRAIGHT: 3}


def void_choices(rules: Rules, melds: Iterable[Meld] = ()) -> tuple[str | None, ...]:
    """List the suits that a winning hand may lack: ``(None,)`` if it need lack none."""
    if not rules.lacks_suit:
        return (None,)
    melded = {suit_of(jokers_of(rules).face(meld[0])) for meld in melds}
    return tuple(s for s in NUMBER_SUITS if rules.void in (None, s) and s not in melded)


def read_position(
    hand: object,
    kb: object = None,
    *,
    seen: object = None,
    melds: object = (),
    rules: str | Rules = "standard",
    offered: int | str | None = None,
) -> Position:
    """Check a caller's arguments, and return the position that they describe.

    `offered` is a tile on the table that none of the other arguments counts, as a kind or a name.
    Without `melds`, the hand's text may have them.

    Raises
    ------
    InputError
        If the tiles cannot be read, or cannot exist together under the rules.
    TypeError
        If an argument has the wrong type.
    """
    rules = read_rules(rules)
    # Most calls have nothing to interpret, and nothing wrong to explain.
    if offered is None and type(melds) is tuple and not melds and (held := plain_counts(hand)):
        table = kb if seen is None else seen if kb is None else ()
        listed = _NOTHING if table is None else plain_counts(table)
        if listed and (rest := difference(tile_set(rules), held, listed)):
            size = sum(held)
            if size % 3 and size <= 3 * rules.melds + 2:
                return Position(held, rest if kb is None else listed, rules, ())
    name = NAMES[offered] if isinstance(offered, int) else offered
    return read_offer(hand, kb, seen=seen, melds=melds, rules=rules, offered=name)[0]


def read_offer(
    hand: object,
    kb: object = None,
    *,
    seen: object = None,
    melds: object = (),
    rules: str | Rules = "standard",
    offered: object = None,
) -> tuple[Position, int | None]:
    """Do as `read_position` does, and return the kind of the offered tile too.

    The arguments are read together, since one may tell what the letters of another mean.

    >>> read_offer("W1 W1 B2 B3", offered="B4")[1] == NAMES.index("4p")
    True
    """
    rules = read_rules(rules)
    if kb is not None and seen is not None:
        raise InputError("give kb (what is available) or seen (what is gone), not both")
    what, table = ("seen", seen) if kb is None else ("kb", kb)
    jokers = jokers_of(rules)
    given = meld_texts(melds, jokers)
    botzone = in_botzone_letters([*texts_in(hand), *given, *texts_in(table), *texts_in(offered)])

    held = read_tiles(hand, "hand", botzone=botzone, copies=tile_set(rules))
    concealed = held.counts
    open_melds = [read_meld(text, botzone=botzone, jokers=jokers) for text in given]
    if held.groups:
        in_hand = _melds_in_hand(hand, held.groups, open_melds, jokers)
        concealed = remove(concealed, [kind for meld in in_hand for kind in meld])
        open_melds = open_melds or in_hand
    parts = {"hand": concealed}
    if open_melds:
        check_calls(open_melds, rules)
        _check_size(concealed, len(open_melds), rules)
        parts["melds"] = counts_of([kind for meld in open_melds for kind in meld])
    kind = None
    if offered is not None:
        kind = read_tile(offered, "offered", botzone=botzone)
        parts["offered"] = counts_of([kind])
    if table is not None:
        listed = read_tiles(table, what, botzone=botzone, copies=tile_set(rules))
        if held.in_paper_letters and listed.in_27_numbers:
            raise _ambiguous_order(what)
        parts[what] = listed.counts
    rest = _unlisted(parts, rules)
    _check_size(concealed, 0, rules)
    return Position(concealed, parts.get("kb", rest), rules, tuple(open_melds)), kind


def _melds_in_hand(
    hand: object, groups: Sequence[Group], given: list[Meld], jokers: Jokers
) -> list[Meld]:
    """Return the melds that the hand's text lists. Beside `given` ones, brackets only group."""
    if not given:
        return written_melds(hand, groups, jokers)
    if not marked_melds(groups, jokers):
        return []
    written = written_melds(hand, groups, jokers)
    if sorted(written) != sorted(given):
        raise InputError(
            f"the hand's text has the melds {' '.join(map(spell, written))}, and melds has "
            "others; give them all in one place"
        )
    return written


def _check_size(hand: bytes, melds: int, rules: Rules) -> None:
    size, largest = sum(hand), rules.largest_hand
    if size > largest:
        fault = f"hand: {size} tiles, but {rules.name} rules allow at most {largest}"
    elif size % 3 == 0:
        fault = (
            f"hand: {size} tiles, but a hand has 3n+1 or 3n+2, such as {largest - 1} or {largest}"
        )
    elif melds > (room := rules.melds - size // 3):
        fault = f"melds: {melds} listed, but a hand of {size} tiles leaves room for {room}"
    else:
        return
    fours = [k for k, n in enumerate(hand) if n == COPIES and k not in jokers_of(rules).kinds]
    if 0 < len(fours) <= rules.melds:
        kong = spell([fours[0]] * COPIES)
        fault += f"; if {kong} is a kong, list it with the melds, or write [{kong}] in the hand"
    raise InputError(fault)


def _unlisted(parts: dict[str, bytes], rules: Rules) -> bytes:
    """Return the tiles in play that no part lists. The parts may not list more than exist."""
    left = tile_set(rules)
    for what, counts in parts.items():
        if rest := difference(left, counts):
            left = rest
            continue
        kind = list(map(gt, counts, left)).index(True)
        if not tile_set(rules)[kind]:
            raise InputError(f"{what}: {rules.name} rules have no {NAMES[kind]}")
        shares = {name: part[kind] for name, part in parts.items() if part[kind]}
        listed = ", ".join(f"{count} in {name}" for name, count in shares.items())
        raise InputError(
            f"{sum(shares.values())} copies of {NAMES[kind]} ({listed}), "
            f"but {only(tile_set(rules)[kind])}"
        )
    return left


def _ambiguous_order(what: str) -> InputError:
    return InputError(
        f"{what}: beside a hand in B/C/D letters, 27 bare numbers could be in B, C, D order or in "
        "m, p, s order; write the paper's brackets, such as (343423013)(434434443)(334220344), "
        "or mpsz tiles, such as 3m99s"
    )
