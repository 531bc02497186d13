"""Count how the algorithms fare against the oracle, by KB size and by true deficiency."""

from collections import Counter, defaultdict
from typing import IO

from mahjong_deficiency._audit.findings import Finding
from mahjong_deficiency._views.columns import align
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency

_BAND = 10
_OUTCOMES = ("agree", "-1", "-2", "-3+", "missed")
_ALGORITHMS = {"block": "Block method", "printed": "Algorithm as printed"}
_WITH_JOKERS = {"sweep": "Sweep, with jokers"}

_Tally = Counter[tuple[str, str]]


class Summary:
    """Counts of findings, in memory that does not grow with their number."""

    def __init__(self) -> None:
        self.size = self.faults = 0
        self._all: _Tally = Counter()
        self._by_kb_size: dict[int, _Tally] = defaultdict(Counter)
        self._by_deficiency: dict[Deficiency, _Tally] = defaultdict(Counter)

    def add(self, finding: Finding) -> None:
        """Count one finding."""
        self.size += 1
        self.faults += finding.fault is not None
        band = sum(map(str.isdigit, finding.kb)) // _BAND * _BAND
        names = _WITH_JOKERS if finding.wild else _ALGORITHMS
        outcomes = [(name, _outcome(getattr(finding, name), finding.exact)) for name in names]
        for tally in (self._all, self._by_kb_size[band], self._by_deficiency[finding.exact]):
            tally.update(outcomes)

    def _titles(self) -> dict[str, str]:
        """Return the algorithms that had a position to solve."""
        every = _ALGORITHMS | _WITH_JOKERS
        return {name: every[name] for name in every if _size(self._all, name)} or _ALGORITHMS

    def _groupings(self) -> dict[str, dict[str, _Tally]]:
        sizes, numbers = sorted(self._by_kb_size.items()), sorted(self._by_deficiency.items())
        return {
            "KB size": {f"{low}-{low + _BAND - 1}": tally for low, tally in sizes},
            "Deficiency": {str(number): tally for number, tally in numbers},
        }

    def __str__(self) -> str:
        lines = []
        for name, title in self._titles().items():
            rows = []
            for heading, tallies in self._groupings().items():
                rows.append([heading, "positions", *_OUTCOMES, "wrong"])
                rows += [
                    _row(label, tally, name)
                    for label, tally in tallies.items()
                    if _size(tally, name)
                ]
            rows.append(_row("All", self._all, name))
            lines += [title, *align(rows, "<>>>>>>>"), ""]
        lines.append("-1, -2, -3+: too low by so much. missed: incompletable, but given a number.")
        lines.append(f"Broken promises and disagreements of oracle and sweep: {self.faults}")
        return "\n".join(lines)

    def plot(self, stream: IO[bytes], kind: str) -> None:
        """Draw the share of wrong answers, as png, svg or pdf."""
        from matplotlib.figure import Figure

        figure = Figure(figsize=(11, 4), layout="constrained")
        titles = self._titles()
        width = 0.8 / len(titles)
        figure.suptitle(f"Wrong answers, in {self.size:,} positions")
        for place, (heading, tallies) in enumerate(self._groupings().items(), 1):
            axes = figure.add_subplot(1, 2, place)
            for bar, (name, title) in enumerate(titles.items()):
                shift = (bar + 0.5) * width - 0.4
                shares = [100 * _wrong(tally, name) for tally in tallies.values()]
                axes.bar([x + shift for x in range(len(shares))], shares, width, label=title)
            axes.set_xticks(range(len(tallies)), list(tallies), rotation=45 if place == 1 else 0)
            axes.set(xlabel=heading, ylabel="wrong (%)", ylim=(0, None))
            axes.legend()
        figure.savefig(stream, format=kind, dpi=110)


def _outcome(answer: Deficiency, exact: Deficiency) -> str:
    if answer >= exact:
        return "agree" if answer == exact else "over"
    return "missed" if exact == INCOMPLETABLE else _OUTCOMES[int(min(exact - answer, 3))]


def _size(tally: _Tally, name: str) -> int:
    return sum(tally[name, outcome] for outcome in (*_OUTCOMES, "over"))


def _wrong(tally: _Tally, name: str) -> float:
    return (_size(tally, name) - tally[name, "agree"]) / max(1, _size(tally, name))


def _row(label: str, tally: _Tally, name: str) -> list[str]:
    counts = [_size(tally, name), *(tally[name, outcome] for outcome in _OUTCOMES)]
    return [f"{label}", *(f"{count:,}" for count in counts), f"{_wrong(tally, name):.2%}"]
