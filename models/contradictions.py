"""The ways in which a situation can contradict a position. Each gets an error that names it."""

from collections.abc import Mapping, Sequence

from mahjong_deficiency.models import marks
from mahjong_deficiency.models.counts import only
from mahjong_deficiency.models.dora import spell_red
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.rules import tile_set
from mahjong_deficiency.models.situation import Situation
from mahjong_deficiency.models.tiles import (
    COPIES,
    NAMES,
    counts_of,
    difference,
    spell,
)


def check_melds(position: Position, kongs: frozenset[int], in_riichi: bool) -> None:
    """Refuse melds that are not all listed, or not as the situation says."""
    made = position.rules.melds - position.melds_needed
    if len(position.melds) != made:
        raise InputError(
            f"melds: a hand of {sum(position.hand)} tiles has {made} beside it, and a situation "
            f"needs them all, but {len(position.melds)} listed"
        )
    for kind in sorted(kongs):
        if (kind,) * COPIES not in position.melds:
            raise InputError(f"concealed_kongs: the kong {spell([kind] * COPIES)} is not in melds")
    for meld in position.melds if in_riichi else ():
        if meld[0] not in kongs:
            hint = "; if it is concealed, name it in concealed_kongs" * (len(meld) == COPIES)
            raise InputError(
                f"in_riichi: riichi needs a closed hand, but {spell(meld)} is an open meld{hint}"
            )


def check_marks(hand: str, position: Position, kongs: frozenset[int], situation: Situation) -> None:
    """Refuse a text that says more of the situation than the situation does."""
    if any(len(meld) == COPIES and meld[0] not in kongs for meld in position.melds):
        kind = min(marks.concealed_kongs(hand, position) - kongs, default=None)
        if kind is not None:
            raise InputError(
                f"hand: its notation marks the kong {spell([kind] * COPIES)} as concealed; "
                "name it in concealed_kongs too"
            )
    winds = situation.round_wind, situation.seat_wind
    if "|" in hand and (written := marks.winds(hand)) and written != winds:
        raise InputError(
            f"hand: it ends in the round's and the seat's winds {' and '.join(written)}, but the "
            f"situation has {' and '.join(winds)}"
        )


def check_drawn(position: Position, drawn: int) -> None:
    """Refuse a last tile that the hand cannot have drawn."""
    if not position.must_discard:
        size = sum(position.hand)
        raise InputError(
            f"drawn: a hand of {size} tiles has yet to draw; write {NAMES[drawn]} in the hand too"
        )
    if not position.hand[drawn]:
        raise InputError(f"drawn: {NAMES[drawn]} is not in the hand")


def set_aside(
    position: Position, offered: int | None, aside: Mapping[str, Sequence[int]], *, kb_given: bool
) -> Position:
    """Take the indicators and Norths out of the KB, or check that a given KB lacks them."""
    counts = counts_of([kind for kinds in aside.values() for kind in kinds])
    if not kb_given and (kb := difference(position.kb, counts)):
        return position._replace(kb=kb)
    copies = tile_set(position.rules)
    melded = [kind for meld in position.melds for kind in meld]
    for what, kinds in aside.items():
        for kind in kinds:
            if not copies[kind]:
                raise InputError(f"{what}: {position.rules.name} rules have no {NAMES[kind]}")
            shares = {"hand": position.hand[kind], "melds": melded.count(kind)}
            shares["offered"] = int(kind == offered)
            seen = copies[kind] - sum(shares.values()) - position.kb[kind]
            shares |= {"kb": position.kb[kind]} if kb_given else {"seen": seen}
            shares |= {name: part.count(kind) for name, part in aside.items()}
            if (total := sum(shares.values())) > copies[kind]:
                raise InputError(
                    f"{what}: {total} copies of {NAMES[kind]} ({_listed(shares)}), "
                    f"but {only(copies[kind])}"
                )
    return position


def check_reds(reds: Mapping[str, Sequence[int]], red_fives: bool) -> list[int]:
    """Return all the red fives that are written, if the table has so many."""
    written = [kind for kinds in reds.values() for kind in kinds]
    for kind in written:
        if (count := written.count(kind)) > red_fives:
            shares = _listed({name: kinds.count(kind) for name, kinds in reds.items()})
            name = spell_red([kind], [kind])
            if red_fives:
                raise InputError(f"{count} red fives {name} ({shares}), but a suit has only one")
            raise InputError(f"{name} is a red five ({shares}), but red_fives is off")
    return written


def _listed(shares: Mapping[str, int]) -> str:
    return ", ".join(f"{count} in {name}" for name, count in shares.items() if count)
