"""What a review finds: a verdict on each discard, and totals over a game or many."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass, field
from heapq import nlargest
from typing import Any, NamedTuple

from mahjong_deficiency._analysis.results import Discard
from mahjong_deficiency._review.faces import plain
from mahjong_deficiency._review.turns import Turn

#: The columns of a row, in order. Users rely on them.
COLUMNS = (
    *("log", "seat", "player", "rules", "round_number", "round", "turn"),
    *("hand", "melds", "red_fives", "kb", "drawn", "draws", "detours"),
    *("played", "best", "loss", "played_win", "best_win"),
    *("played_deficiency", "best_deficiency", "played_useful_count", "best_useful_count"),
    *("furiten", "in_riichi", "against_riichi"),
)
#: A smaller loss would be shown as 0.0 points.
LEAST_LOSS = 0.0005
_BIGGEST = 5


class Choice(NamedTuple):
    """A discard, its face, and whether it leaves a wait that the seat has discarded itself."""

    face: str
    after: Discard
    furiten: bool


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """One discard beside the best one.

    Attributes
    ----------
    played, best
        They are equal if no discard was better.
    loss
        The best chance to win less the played one. It is None where the hand is too far for a
        chance, and then `best` is the most efficient discard.
    was_complete
        Whether the hand had a winning shape, and was played on.
    blind
        Where dead tiles changed the answer: the most efficient discard if nothing were gone.
    """

    seat: int
    turn: Turn
    played: Choice
    best: Choice
    loss: float | None
    detours: int | None
    was_complete: bool
    blind: Discard | None

    @property
    def is_best(self) -> bool:
        """Whether no discard was better, or none by enough to show."""
        return self.played == self.best or 0 < (self.loss or 0) < LEAST_LOSS

    @property
    def is_free(self) -> bool:
        """Whether the seat had a choice, and no riichi to fold against."""
        return not (self.turn.decision.in_riichi or self.turn.against_riichi)

    @property
    def only_best(self) -> list[str]:
        """The tiles that are useful after the best discard, and not after the played one."""
        return [tile for tile in self.best.after.useful if tile not in self.played.after.useful]

    @property
    def only_played(self) -> list[str]:
        """The tiles that are useful after the played discard, and not after the best one."""
        return [tile for tile in self.played.after.useful if tile not in self.best.after.useful]

    def reaches(self, points: float) -> bool:
        """Whether this is a free discard that lost so many points of chance. Any reaches 0."""
        return not points or (self.is_free and round(100 * (self.loss or 0), 1) >= points)

    def to_row(self, log: str) -> dict[str, Any]:
        """Return a value for each of COLUMNS."""
        turn, decision = self.turn, self.turn.decision
        faces = [*turn.hand, *(face for meld in turn.melds for face in meld.tiles)]
        row = {
            "log": log,
            "seat": self.seat,
            "player": turn.player,
            "rules": decision.rules.name,
            "round_number": turn.round_number,
            "round": decision.round,
            "turn": decision.turn,
            "hand": decision.hand,
            "melds": " ".join(decision.melds),
            "red_fives": sum(face != plain(face) for face in faces),
            "kb": decision.kb,
            "drawn": turn.drawn and plain(turn.drawn),
            "draws": turn.draws,
            "detours": self.detours,
            "loss": self.loss,
            "furiten": self.played.furiten,
            "in_riichi": decision.in_riichi,
            "against_riichi": turn.against_riichi,
        }
        for name, after in (("played", self.played.after), ("best", self.best.after)):
            row[name] = after.tile
            for figure in ("win", "deficiency", "useful_count"):
                row[f"{name}_{figure}"] = getattr(after, figure)
        return {column: row[column] for column in COLUMNS}


@dataclass(frozen=True)
class Totals:
    """Counts of discards. All from `free` on are of free discards alone."""

    rounds: int = 0
    discards: int = 0
    in_riichi: int = 0
    against_riichi: int = 0
    free: int = 0
    best: int = 0
    too_far: int = 0
    changed_by_dead_tiles: int = 0
    loss: float = 0.0

    @staticmethod
    def of_round(verdicts: Iterable[Verdict]) -> "Totals":
        every = list(verdicts)
        free = [one for one in every if one.is_free]
        in_riichi = sum(one.turn.decision.in_riichi for one in every)
        return Totals(
            rounds=1,
            discards=len(every),
            in_riichi=in_riichi,
            against_riichi=len(every) - len(free) - in_riichi,
            free=len(free),
            best=sum(one.is_best for one in free),
            too_far=sum(one.loss is None for one in free),
            changed_by_dead_tiles=sum(one.blind is not None for one in free),
            loss=sum(one.loss or 0.0 for one in free),
        )

    def __add__(self, other: "Totals") -> "Totals":
        return Totals(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    @property
    def mean_loss(self) -> float | None:
        """The loss of the average free discard that has one."""
        return self.loss / (self.free - self.too_far) if self.free > self.too_far else None


class Heading(NamedTuple):
    """Which log was read, how, and whose discards were judged."""

    log: str
    format: str
    rules: tuple[str, ...]
    seats: tuple[int, ...]
    players: tuple[str, ...]
    cut_short: bool
    #: Whether two rounds have one name, as in a file of many games.
    names_repeat: bool


class Round(NamedTuple):
    """The verdicts of one deal, of which there is at least one."""

    verdicts: tuple[Verdict, ...]
    totals: Totals


class Review(NamedTuple):
    """One log, judged."""

    heading: Heading
    rounds: tuple[Round, ...]

    def verdicts(self) -> Iterator[Verdict]:
        return (verdict for one in self.rounds for verdict in one.verdicts)


class Failure(NamedTuple):
    """A log that could not be reviewed."""

    log: str
    cause: str

    @staticmethod
    def of(log: str, error: Exception) -> "Failure":
        return Failure(log, getattr(error, "strerror", None) or str(error))


@dataclass
class Summary:
    """What is kept of any number of logs: a line on each, and the few biggest losses."""

    totals: Totals = Totals()
    logs: list[tuple[Heading, Totals]] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    biggest: list[tuple[Heading, Verdict]] = field(default_factory=list)

    def add(self, review: Review) -> None:
        totals = sum((one.totals for one in review.rounds), Totals())
        self.totals += totals
        self.logs.append((review.heading, totals))
        losses = [
            (review.heading, one)
            for one in review.verdicts()
            if one.is_free and (one.loss or 0) >= LEAST_LOSS
        ]
        self.biggest = nlargest(_BIGGEST, self.biggest + losses, key=lambda pair: pair[1].loss or 0)
