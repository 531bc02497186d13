"""The search for chances in plain Python: what the kernel computes, down to its count of work.

A hand with deficiency d and k detours left keeps at most d + k more draws: its *bound*. So only the
winning hands within the bound matter. They are listed once, and each draw and discard filters them.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.solvers.chance.goals import goals
from mahjong_deficiency.solvers.chance.query import NO_DISCARD, Chances, Query

#: The cost and the counts of a winning hand.
Goal: TypeAlias = tuple[int, bytes]
#: What a nearest winning hand borrows, as (kind, copies then in the KB), and the kinds it spares.
Target: TypeAlias = tuple[tuple[tuple[int, int], ...], tuple[int, ...]]

# What each thing counts for in the work. The kernel's store.h has the same figures.
_WORK_TO_LIST, _WORK_TO_WANDER = 32, 16
# A smaller gain, as a share of the value, is rounding.
_LEAST_GAIN = 1e-5


class Values(NamedTuple):
    """A hand's two chances, each by the number of draws made."""

    win: Sequence[float]
    ready: Sequence[float]


def recurrence(
    options: list[tuple[int, Sequence[float]]],
    last: float,
    draws: int,
    wall: int,
    may_decline: bool,
) -> list[float]:
    """Return p(hand, j) for each j, given each kind's copies and the best p after keeping it.

    >>> [round(p, 3) for p in recurrence([(1, [1, 1, 1])], 0, 2, 4, False)]
    [0.5, 0.333, 0.0]
    """
    p = [float(last)] * (draws + 1)
    for j in reversed(range(draws)):
        gains = [(copies, best[j + 1] - p[j + 1]) for copies, best in options]
        if may_decline:
            gains = [(copies, gain) for copies, gain in gains if gain > _LEAST_GAIN * p[j + 1]]
        kept = sum([copies for copies, _ in gains])
        p[j] = p[j + 1] + sum([copies * gain for copies, gain in gains]) / max(wall - j, kept)
    return p


def search(query: Query) -> tuple[Chances, int]:
    """Return the chances of the discards that were valued within the limit, and the work."""
    state = Search(query)
    found: Chances = {}
    with suppress(_PastLimitError):
        for bound in sorted(set(query.bounds.values())):
            found |= state.value_discards(bound)
    return found, state.work


class _PastLimitError(Exception):
    pass


class Search:
    """The values of the hands that one query reaches."""

    def __init__(self, query: Query) -> None:
        self.query, self.work = query, 0
        self.won = Values(*[[1.0] * (query.draws + 1)] * 2)
        self.known: dict[object, Values] = {}

    def value_discards(self, bound: int) -> Chances:
        position, near, found = self.query.position, [], {}
        for goal in goals(position, bound):
            self.spend(_WORK_TO_LIST)
            near.append(goal)
        for kind in (kind for kind, own in self.query.bounds.items() if own == bound):
            after = (position, near) if kind == NO_DISCARD else discard(position, near, kind, bound)
            win, ready = self.value(*after, bound)
            found[kind] = win[0], ready[0]
        return found

    def value(self, position: Position, near: list[Goal], bound: int) -> Values:
        """Value a hand of 3n+1 tiles, given the winning hands within its bound."""
        deficiency = min(near)[0]
        if deficiency == bound:
            return self.straight([_target(position, counts) for _, counts in near])
        if (key := (position.hand, position.kb, bound)) not in self.known:
            self.spend(_WORK_TO_WANDER * (len(near) + self.query.draws))
            options = [
                (position.kb[kind], self.keep(position, near, kind, deficiency, bound - 1))
                for kind, held in enumerate(position.hand)
                if any(counts[kind] > held for _, counts in near)
            ]
            self.known[key] = self.settle(deficiency, options)
        return self.known[key]

    def keep(
        self, position: Position, near: list[Goal], drawn: int, deficiency: int, bound: int
    ) -> list[Values]:
        """Value the discards after a draw that lose no ground, and that could be the best."""
        position, near = draw(position, near, drawn, bound)
        if min(near)[0] == 0:
            return [self.won]
        spares = [{k for k, n in enumerate(position.hand) if n > counts[k]} for _, counts in near]
        # An exchange matters only if some winning hand uses the draw and spares the discard.
        kinds = set().union(*(spare for spare in spares if drawn not in spare))
        if junk := kinds.intersection(*spares):
            kinds = {min(junk)}
        after = (discard(position, near, kind, bound) for kind in kinds)
        return [self.value(hand, left, bound) for hand, left in after if min(left)[0] <= deficiency]

    def straight(self, targets: list[Target]) -> Values:
        """Value a hand with no detour left, which depends only on its nearest targets.

        A tile that they all spare is junk. With it left out, very many hands have the same targets.
        """
        deficiency = len(targets[0][0])
        if deficiency == 1:
            waits = sum(dict(borrows[0] for borrows, _ in targets).values())
            if waits not in self.known:
                self.known[waits] = self.settle(1, [(waits, [self.won])])
            return self.known[waits]
        junk = set(targets[0][1]).intersection(*(spares for _, spares in targets))
        key = tuple(sorted((borrows, _without(spares, junk)) for borrows, spares in targets))
        if key not in self.known:
            self.spend(len(key) + self.query.draws)
            after = defaultdict(list)
            for borrows, spares in key:
                # Of two copies of a kind, the one with more in the KB comes first.
                for drawn in dict(borrows).items():
                    after[drawn].append((tuple([one for one in borrows if one != drawn]), spares))
            options = [(copies, self.narrow(left)) for (_, copies), left in after.items()]
            self.known[key] = self.settle(deficiency, options)
        return self.known[key]

    def narrow(self, targets: list[Target]) -> list[Values]:
        """Value each discard after a useful draw. It leaves the targets that spare it."""
        borrows, spares = targets[0]
        kinds = {kind for _, spares in targets for kind in spares}
        lists = [[target for target in targets if kind in target[1]] for kind in kinds]
        if len(spares) < len(borrows) or targets in lists:
            # There is junk. To give up a target instead can pay only if its tiles must be kept.
            lists = [targets] if self.query.may_decline else [targets, *lists]
        return list(map(self.straight, lists))

    def settle(self, deficiency: int, options: list[tuple[int, list[Values]]]) -> Values:
        """Apply the recurrence. Each chance takes the discards that are best for it."""
        query = self.query
        setting = query.draws, sum(query.position.kb), query.may_decline
        wins = [(copies, _best(one.win for one in after)) for copies, after in options if after]
        readies = [
            (copies, _best(one.ready for one in after)) for copies, after in options if after
        ]
        return Values(recurrence(wins, 0, *setting), recurrence(readies, deficiency == 1, *setting))

    def spend(self, work: int) -> None:
        self.query.check()
        self.work += work
        if self.work > self.query.limit:
            raise _PastLimitError


def _best(chances: Iterable[Sequence[float]]) -> Sequence[float]:
    return list(map(max, zip(*chances, strict=True)))


def draw(
    position: Position, near: list[Goal], kind: int, bound: int
) -> tuple[Position, list[Goal]]:
    """Draw a tile, which makes a winning hand that borrows it cheaper."""
    held = position.hand[kind]
    left = ((cost - (counts[kind] > held), counts) for cost, counts in near)
    return position.draw(kind), [goal for goal in left if goal[0] <= bound]


def discard(
    position: Position, near: list[Goal], kind: int, bound: int
) -> tuple[Position, list[Goal]]:
    """Discard a tile, which a winning hand that does not spare it must draw again."""
    held, supply = position.hand[kind], position.hand[kind] + position.kb[kind]
    left = (
        (cost + (counts[kind] >= held), counts) for cost, counts in near if counts[kind] < supply
    )
    return position.discard(kind), [goal for goal in left if goal[0] <= bound]


def _target(position: Position, counts: bytes) -> Target:
    borrows: list[tuple[int, int]] = []
    spares: list[int] = []
    for kind, held in enumerate(position.hand):
        if more := counts[kind] - held:
            borrows += [(kind, position.kb[kind] - nth) for nth in reversed(range(more))]
            spares += [kind] * -more
    return tuple(borrows), tuple(spares)


def _without(tiles: tuple[int, ...], kinds: set[int]) -> tuple[int, ...]:
    """Take out one copy of each of some kinds."""
    left = list(tiles)
    for kind in kinds:
        left.remove(kind)
    return tuple(left)
