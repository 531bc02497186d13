"""A hand that a choice leaves, and the figures for each of its discards."""

from collections.abc import Container
from functools import partial
from typing import NamedTuple

from mahjong_deficiency._analysis.live import NO_TILES, ImprovingTiles, MaskedTiles
from mahjong_deficiency._analysis.nearest import nearest_legal_win
from mahjong_deficiency._analysis.ranking import Draft, ranked
from mahjong_deficiency.models.calls import LegalCall
from mahjong_deficiency.models.dora import dora_of
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE
from mahjong_deficiency.models.rules import jokers_of
from mahjong_deficiency.models.setting import Setting
from mahjong_deficiency.models.tiles import NAMES
from mahjong_deficiency.solvers import legal
from mahjong_deficiency.solvers.chance.options import Option, Outlooks, to_legal_wins, to_shapes
from mahjong_deficiency.solvers.chance.query import NO_DISCARD, Budget, Chances


class Hand(NamedTuple):
    """A position with its outlooks to any complete hand, and to a win that counts."""

    option: Option
    shapes: Outlooks
    setting: Setting | None
    is_locked: bool
    budget: Budget

    @staticmethod
    def of(
        position: Position,
        discards: Container[int],
        setting: Setting | None,
        budget: Budget,
        is_locked: bool = False,
        kept: int = 0,
    ) -> "Hand":
        """Measure a position that may make these discards."""
        if setting is None:
            shapes = to_shapes(position, discards)
            option = Option(position, legal.locked(shapes) if is_locked else shapes, None, kept)
            return Hand(option, shapes, None, is_locked, budget)
        prizes = legal.prizes(position, setting)
        shapes = to_shapes(position, legal.discards_allowed(position, setting, discards))
        after = to_legal_wins(position, shapes, prizes, budget, 1 if is_locked else INCOMPLETABLE)
        option = Option(position, legal.locked(after) if is_locked else after, prizes, kept)
        return Hand(option, shapes, setting, is_locked, budget)

    def after_call(self, call: LegalCall) -> "Hand":
        """Measure what a call leaves. It melds a red five if it can, which then surely counts."""
        if setting := self.setting:
            before = self.option.position.hand
            given = {kind for kind in setting.red_held if call.after.hand[kind] < before[kind]}
            setting = setting._replace(
                red_held=setting.red_held - given,
                red_melded=setting.red_melded | setting.red_offered | given,
                red_offered=frozenset(),
            )
        return Hand.of(call.after, call.discards, setting, self.budget, kept=1)

    def drafts(self, chances: Chances | None) -> list[Draft]:
        """Return the fields of each discard, the best first, or those of the hand of 3n+1 tiles."""
        position, setting = self.option.position, self.setting
        drafts: list[Draft] = [
            {
                "deficiency": cost,
                "useful": MaskedTiles(useful, position.kb),
                "win": None,
                "ready": None,
                "improving": NO_TILES,
                "points": None,
                "shape_deficiency": cost,
                "tile": _TILES[kind],
            }
            for kind, (cost, useful) in self.shapes.items()
        ]
        if chances is None and setting is None:
            return drafts
        by_kind = dict(sorted(zip(self.shapes, drafts, strict=True)))
        for kind, draft in by_kind.items():
            cost, useful = after = self.option.after[kind]
            if setting and (prizes := self.option.prizes):
                draft["deficiency"], draft["useful"] = cost, MaskedTiles(useful, position.kb)
                where = position, kind, cost, setting, prizes, self.budget
                draft["_aim"] = partial(nearest_legal_win, *where)
            if chances is not None:
                draft.update(zip(("win", "ready", "points"), chances.get(kind, ()), strict=False))
                # Improving tiles are those of the shape, so they hold only where it is legal.
                if after == self.shapes[kind] and not self.is_locked:
                    left = position if kind == NO_DISCARD else position.discard(kind)
                    draft["improving"] = ImprovingTiles(left)
        return ranked(list(by_kind.values()), self._worth) if position.must_discard else drafts

    def _worth(self, draft: Draft) -> int:
        """Count a tile's worth apart from its shape: as a joker, a dora or a red five."""
        position, setting, kind = self.option.position, self.setting, NAMES.index(draft["tile"])
        worth = int(kind in jokers_of(position.rules).kinds)
        if setting:
            worth += sum(dora_of(one, position.rules) == kind for one in setting.indicators)
            worth += kind in setting.red_held and position.hand[kind] == 1
        return worth


_TILES = (*NAMES, None)
