"""The table that a hand is played at, in words: its rules, its situation, its dora and jokers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from mahjong_deficiency._views.words import count, split_tiles
from mahjong_deficiency.models.dora import dora_of, reds_in, spell_red, spell_red_groups
from mahjong_deficiency.models.rules import Rules, jokers_of
from mahjong_deficiency.models.situated import built_in
from mahjong_deficiency.models.situation import WIND_NAMES, Situation, read_field
from mahjong_deficiency.models.tiles import NAMES

if TYPE_CHECKING:
    from mahjong_deficiency._analysis.results import Analysis
    from mahjong_deficiency.models.results import Target


def scoring_of(analysis: Analysis) -> str | None:
    """Name the built-in scorer that judged the wins, if one did."""
    situation = analysis.situation
    return built_in(analysis.rules) if situation and situation.scorer is None else None


def rules_in_words(rules: Rules) -> str:
    """Name a rule set, with what was declared for this round.

    >>> rules_in_words(Rules(name="mine", wild="5m", stand_in="5z"))
    'mine, 5m wild, 5z plays as 5m'
    """
    parts = [rules.name]
    if rules.void:
        parts.append(f"void in {rules.void}")
    if rules.wild:
        parts.append(f"{rules.wild} wild")
    if jokers_of(rules).stand_in is not None:
        parts.append(f"{rules.stand_in} plays as {rules.wild}")
    return ", ".join(parts)


def situation_in_words(situation: Situation, scoring: str | None) -> Iterator[str]:
    """Yield each part of a situation that bears on the score, but for the dora."""
    is_japanese = scoring in ("riichi", "sanma")
    if scoring is None:
        yield f"scored by {situation.to_dict()['scorer']}"
    else:
        yield f"{WIND_NAMES[situation.round_wind]} round"
        deals = is_japanese and situation.seat_wind == "E"
        yield f"{WIND_NAMES[situation.seat_wind]} seat" + " (dealer)" * deals
        on_draw = situation.win_on == "draw" if situation.win_on else is_japanese
        yield "scored as self-drawn" if on_draw else "scored as on a discard"
    if situation.in_riichi:
        yield "in riichi"
    if situation.drawn:
        yield f"drew {situation.drawn}"
    if situation.concealed_kongs.strip(" -"):
        yield f"kong of {situation.concealed_kongs} concealed"
    if situation.norths:
        yield f"{count(situation.norths, 'North')} set aside"
    if is_japanese and not situation.red_fives:
        yield "no red fives"
    if is_japanese and not situation.open_tanyao:
        yield "no open tanyao"


def dora_and_indicators(analysis: Analysis) -> tuple[list[str], list[str]]:
    """Name the dora, and the indicator of each."""
    if analysis.situation is None or scoring_of(analysis) is None:
        return [], []
    kinds, reds = read_field(analysis.situation.indicators, "indicators")
    indicators = split_tiles(spell_red(kinds, reds))
    return [NAMES[dora_of(kind, analysis.rules)] for kind in sorted(kinds)], indicators


def with_reds(groups: Iterable[str], held: Iterable[str]) -> tuple[str, ...]:
    """Write each red five among some held tiles into the first group with a five of its suit.

    >>> with_reds(["123m", "345m", "55m"], ["0m", "0s"])
    ('123m', '340m', '55m')
    """
    kinds = (read_field(group, "target").kinds for group in groups)
    return spell_red_groups(kinds, reds_in(" ".join(held)))


def as_held(target: Target | None, held: Iterable[str]) -> Target | None:
    """Return a target that shows the red fives which the hand brings to it."""
    return target and replace(target, groups=with_reds(target.groups, held))


def with_jokers(target: Target) -> list[list[tuple[str, bool]]]:
    """List a target's tiles by group, each with whether a joker stands for it."""
    left = Counter(target.jokers)

    def take(tile: str) -> tuple[str, bool]:
        left[tile] -= 1
        return tile, left[tile] >= 0

    # From the end, so that a joker completes a group and does not begin it.
    return [list(map(take, split_tiles(group)[::-1]))[::-1] for group in target.groups[::-1]][::-1]
