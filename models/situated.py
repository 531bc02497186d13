"""Read a position together with its situation."""

from functools import lru_cache
from typing import Literal

from mahjong_deficiency.models import marks
from mahjong_deficiency.models.contradictions import (
    check_drawn,
    check_marks,
    check_melds,
    check_reds,
    set_aside,
)
from mahjong_deficiency.models.counts import texts_in
from mahjong_deficiency.models.dora import FIVES, reds_in, spell_red, spell_red_groups
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.melds import meld_texts
from mahjong_deficiency.models.notation import in_botzone_letters
from mahjong_deficiency.models.position import Position, read_offer, read_position
from mahjong_deficiency.models.rules import RULE_SETS, Rules, jokers_of, read_rules
from mahjong_deficiency.models.setting import Scorer, Setting
from mahjong_deficiency.models.situation import WIND_KINDS, Situation, read_field
from mahjong_deficiency.models.tiles import (
    kinds_of,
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

    >>> from mahjong_deficiency.models.tiles import spell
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
    check_melds(position, kongs, situation.in_riichi)
    if isinstance(hand, str):
        check_marks(hand, position, kongs, situation)
    for last in drawn.kinds:
        check_drawn(position, last)
    if indicators.kinds or situation.norths:
        aside = {"indicators": indicators.kinds, "norths": [WIND_KINDS["N"]] * situation.norths}
        position = set_aside(position, kind, aside, kb_given=kb is not None)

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
        for red in (in_text := marks.melded_reds(hand, position.hand, melds_given=bool(given))):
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
    written = check_reds(reds, situation.red_fives)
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
