"""The decision that a table poses: the moves that are legal, and the facts that score a win."""

from functools import lru_cache
from typing import TYPE_CHECKING

from mahjong_deficiency._games.decision import Decision, Facts
from mahjong_deficiency._games.moves import shown
from mahjong_deficiency._logs.events import Event
from mahjong_deficiency.models.dora import FIVES
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.setting import Moment
from mahjong_deficiency.models.situated import built_in
from mahjong_deficiency.models.situation import MOST_INDICATORS, Situation
from mahjong_deficiency.models.tiles import NAMES, counts_of, spell, spell_counts
from mahjong_deficiency.solvers.sweep import engine

if TYPE_CHECKING:
    from mahjong_deficiency._games.table import Table

# Most decisions repeat an earlier one's situation, which takes long to check.
_situation_of = lru_cache(maxsize=1024)(Situation)


def decision(table: "Table", event: Event) -> Decision:
    """Return the decision that the move just followed has posed."""
    kind, actor = event["type"], event["actor"]
    is_own = actor == table.seat
    # After a kong or a North, the same player draws again.
    first = (actor + (is_own or kind == "dahai")) % table.players
    offered = None if is_own else shown(kind, event)[0]
    drawn = NAMES[table.drawn] if is_own and table.drawn is not None else None
    declares = is_own and table.seat in table.declared and not table.in_riichi
    return Decision(
        round=table.name,
        turn=table.turn,
        hand=spell(table.hand),
        melds=tuple(map(spell, table.melds)),
        kb=spell_counts(table.kb),
        rules=table.rules,
        in_riichi=table.in_riichi,
        offered=None if offered is None else NAMES[offered],
        actions=() if is_own else _actions(table, kind, first),
        barred=tuple(NAMES[held] for held in sorted(_barred(table))) if is_own else (),
        draws=_draws(table, first),
        drawn=drawn,
        situation=_situation(table, drawn),
        _facts=_facts(table, kind, first, offered, declares),
    )


def _actions(table: "Table", kind: str, first: int) -> tuple[str, ...]:
    actions = ["pass", "win"]
    is_last = table.wall is not None and not table.wall.turns_left(first)
    if kind == "dahai" and not table.in_riichi and not is_last:
        actions.append("pong")
        if table.wall is None or table.wall.allows_kong(table.seat):
            actions.append("kong")
        if table.rules.chow_calls and first == table.seat:
            actions.append("chow")
    return tuple(actions)


def _barred(table: "Table") -> set[int]:
    held = set(table.hand)
    if table.in_riichi:
        barred = held - {table.drawn}
    elif table.seat in table.declared:
        # Riichi asks for a ready shape, even if every tile that it waits for is gone.
        position = Position(counts_of(table.hand), b"", table.rules)
        barred = {one for one in held if engine.deficiency(position.discard(one).blind()) > 1}
    else:
        barred = held & table.swaps
    # A table that let it come to this plays by looser rules, and some tile must go.
    return set() if barred == held else barred


def _draws(table: "Table", first: int) -> int | None:
    if table.wall is None:
        return None
    wait = (table.seat - first) % table.players
    return len(range(wait, table.wall.turns_left(first), table.players))


def _situation(table: "Table", drawn: str | None) -> Situation | None:
    ledger = table.ledger
    if ledger is None or ledger.winds is None or not built_in(table.rules) or table.rules.wild:
        return None
    round_wind, seat_wind = ledger.winds
    kongs = "".join(NAMES[kind] for kind in ledger.concealed_kongs)
    if not is_japanese(table.rules):
        return _situation_of(
            round_wind=round_wind, seat_wind=seat_wind, concealed_kongs=kongs, drawn=drawn
        )
    return _situation_of(
        round_wind=round_wind,
        seat_wind=seat_wind,
        indicators="".join(NAMES[kind] for kind in ledger.indicators[:MOST_INDICATORS]),
        concealed_kongs=kongs,
        norths=ledger.norths,
        in_riichi=table.in_riichi,
        drawn=drawn,
        red_fives=ledger.red_fives or bool(ledger.red_seen),
        open_tanyao=ledger.open_tanyao,
    )


def is_japanese(rules: Rules) -> bool:
    """Whether a table has riichi, furiten and dora."""
    return built_in(rules) in ("riichi", "sanma")


def _facts(table: "Table", kind: str, first: int, offered: int | None, declares: bool) -> Facts:
    if (ledger := table.ledger) is None:
        return Facts(declares=declares)
    last = table.drawn if offered is None else offered
    japanese = is_japanese(table.rules)
    moment = None
    if last is not None and not declares:
        after_kong = offered is None and ledger.replaces
        is_out = kind in ("tsumo", "dahai") and table.wall is not None and table.wall.is_out(first)
        hidden = table.kb[last] + table.hand.count(last) - (offered is None)
        moment = Moment(
            on_draw=offered is None,
            last_of_wall=is_out and not (japanese and after_kong),
            after_kong=after_kong,
            robs_kong=kind == "kakan",
            last_copy=not japanese and hidden == 0,
        )
    if not japanese:
        return Facts(moment=moment, declares=declares)
    live = [five for five in FIVES if table.kb[five] and five not in ledger.red_seen]
    return Facts(
        moment=moment,
        declares=declares,
        missed=frozenset([*ledger.discards, *ledger.passed[:-1]]),
        red_held=frozenset(ledger.red_held),
        red_melded=frozenset(ledger.red_melded),
        red_live=frozenset(live if ledger.red_fives else ()),
        red_offered=frozenset([offered] if offered is not None and ledger.red_last else []),
    )
