"""Check a situation against a position. Each contradiction gets an error that names it."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Literal

from mahjong_deficiency.models.counts import only, texts_in
from mahjong_deficiency.models.dora import FIVES, melded_reds, reds_in, spell_red, spell_red_groups
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.melds import meld_texts
from mahjong_deficiency.models.notation import in_botzone_letters
from mahjong_deficiency.models.position import Position, read_offer, read_position
from mahjong_deficiency.models.rules import RULE_SETS, Rules, jokers_of, read_rules, tile_set
from mahjong_deficiency.models.setting import Scorer, Setting
from mahjong_deficiency.models.situation import WIND_KINDS, Situation, read_field
from mahjong_deficiency.models.tiles import (
    COPIES,
    NAMES,
    counts_of,
    difference,
    kinds_of,
    spell,
)

BuiltIn = Literal["riichi", "sanma", "mcr"]
_BUILT_IN: tuple[BuiltIn, ...] = ("riichi", "sanma", "mcr")


def read_situated(
    hand: object,
    kb: object = None,
    *,
    seen: object = None,
    melds: object = (),
    rules: str | Rules = "standard",
    offered: object = None,
    situation: object,
) -> tuple[Position, int | None, Setting]:
    """Do as `read_offer` does, and return what the situation says of that position too.

    >>> table = Situation(indicators="1z")
    >>> position, _, setting = read_situated("222067m345p3367s", rules="riichi", situation=table)
    >>> position.kb[27], spell(setting.red_held), spell(setting.red_live)
    (3, '5m', '5p5s')
    """
    if not isinstance(situation, Situation):
        raise TypeError(f"situation must be a Situation, not {type(situation).__name__}")
    rules = read_rules(rules)
    given = tuple(meld_texts(melds, jokers_of(rules)))
    if offered is None:
        position, kind = read_position(hand, kb, seen=seen, melds=given, rules=rules), None
    else:
        position, kind = read_offer(hand, kb, seen=seen, melds=given, rules=rules, offered=offered)
    scorer = _scorer(rules, situation)

    texts = [situation.indicators, situation.concealed_kongs, situation.drawn or ""]
    botzone = any("B" in text or "Ｂ" in text for text in texts) and in_botzone_letters(
        [*texts, *given, *(text for part in (hand, kb, seen, offered) for text in texts_in(part))]
    )
    indicators = read_field(texts[0], "indicators", botzone)
    kongs = frozenset(read_field(texts[1], "concealed_kongs", botzone).kinds)
    drawn = read_field(texts[2], "drawn", botzone)
    _check_melds(position, kongs, situation.in_riichi)
    for last in drawn.kinds:
        _check_drawn(position, last)
    if indicators.kinds or situation.norths:
        aside = {"indicators": indicators.kinds, "norths": [WIND_KINDS["N"]] * situation.norths}
        position = _set_aside(position, kind, aside, kb_given=kb is not None)

    setting = Setting(
        scorer,
        WIND_KINDS[situation.round_wind],
        WIND_KINDS[situation.seat_wind],
        indicators.kinds,
        kongs,
        situation.norths,
        situation.in_riichi,
        drawn.kinds[0] if drawn.kinds else None,
        situation.open_tanyao,
        situation.win_on == "draw" if situation.win_on else built_in(rules) != "mcr",
        situation.hazard,
    )
    if scorer not in ("riichi", "sanma"):
        return position, kind, setting

    held, melded = reds_in(hand), reds_in(given)
    if held and position.melds:
        for red in (in_text := melded_reds(hand, position.hand, melds_given=bool(given))):
            held.remove(red)
        # Melds that stand in both places are the same ones.
        melded = in_text + [red for red in melded if red not in in_text or melded.count(red) > 1]
    reds = {
        "hand": held + [red for red in drawn.reds if red not in held],
        "melds": melded,
        "offered": reds_in(offered),
        "seen": reds_in(seen),
        "kb": reds_in(kb),
        "indicators": indicators.reds,
    }
    written = _check_reds(reds, situation.red_fives)
    unwritten = [five for five in FIVES if position.kb[five] and five not in written]
    live = unwritten if kb is None and situation.red_fives else reds["kb"]
    setting = setting._replace(
        red_held=frozenset(reds["hand"]),
        red_melded=frozenset(melded),
        red_live=frozenset(live),
        red_offered=frozenset(reds["offered"]),
    )
    return position, kind, setting


def spell_situated(position: Position, setting: Setting) -> tuple[str, tuple[str, ...], str]:
    """Write the hand, the melds and the KB, with 0 for their red fives."""
    return (
        spell_red(kinds_of(position.hand), setting.red_held),
        spell_red_groups(position.melds, setting.red_melded),
        spell_red(kinds_of(position.kb), setting.red_live),
    )


@lru_cache(maxsize=64)
def built_in(rules: Rules) -> BuiltIn | None:
    """Name the scorer for these tiles and winning forms. What may be called does not matter."""

    def wins(one: Rules) -> tuple[object, ...]:
        return one.tiles, one.melds, one.forms, one.distinct_pairs, one.lacks_suit

    return next((name for name in _BUILT_IN if wins(RULE_SETS[name]) == wins(rules)), None)


def _scorer(rules: Rules, situation: Situation) -> BuiltIn | Scorer:
    """Choose the scorer, and refuse what its table does not have."""
    name = built_in(rules)
    if situation.norths and name != "sanma":
        raise InputError(f"norths: only sanma sets Norths aside, and the rules are {rules.name}")
    if name == "sanma" and situation.seat_wind == "N":
        raise InputError("seat_wind: sanma has three seats, E, S and W")
    if situation.scorer is not None:
        return situation.scorer
    if rules.wild:
        raise InputError("the built-in scorers know no jokers; give the situation a scorer")
    if name is None:
        raise InputError(
            f"{rules.name} rules have no scorer; use the rules riichi, sanma or mcr, or give the "
            "situation a scorer"
        )
    if name == "mcr" and read_field(situation.indicators, "indicators").kinds:
        raise InputError("indicators: mcr rules have no dora")
    if name == "mcr" and situation.in_riichi:
        raise InputError("in_riichi: mcr rules have no riichi")
    return name


def _check_melds(position: Position, kongs: frozenset[int], in_riichi: bool) -> None:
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


def _check_drawn(position: Position, drawn: int) -> None:
    if not position.must_discard:
        size = sum(position.hand)
        raise InputError(
            f"drawn: a hand of {size} tiles has yet to draw; write {NAMES[drawn]} in the hand too"
        )
    if not position.hand[drawn]:
        raise InputError(f"drawn: {NAMES[drawn]} is not in the hand")


def _set_aside(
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


def _check_reds(reds: Mapping[str, Sequence[int]], red_fives: bool) -> list[int]:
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
