"""Time the review of whole games beside jansou, and weigh 100 logs against 1,000. Needs Linux."""

import subprocess
import sys
import tempfile
import time
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from jansou.analysis.ev import discard_outlooks
from jansou.core.rules import Rules
from jansou.game.agents import SmartEfficiencyAgent
from jansou.game.environment import Environment
from jansou.io.from_game import paifu_from_game
from jansou.io.mjlog import dump_mjlog, parse_mjlog
from jansou.io.paifu import Paifu

import mahjong_deficiency as md
from benchmarks.common import command_line, machine, print_table, timed
from mahjong_deficiency._review.sources import Request, read_rounds
from mahjong_deficiency._threads import usable_cores
from mahjong_deficiency.models.tiles import counts_of

_MEGABYTE = 1e6
# The peaks of the command's own process, and of its largest worker.
_COMMAND = """
import atexit, re, resource
def report():
    print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
    print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
atexit.register(report)
from mahjong_deficiency.cli import main
main()
"""


def play(seed: int) -> Paifu:
    """Have four of jansou's bots play an East-South game."""
    table = Environment(Rules(), seed=seed)
    table.run([SmartEfficiencyAgent(4 * seed + seat) for seat in range(4)])
    return paifu_from_game(table)


def games_of(arguments: Namespace) -> list[Paifu]:
    """Play twelve games, or for a quick run two rounds."""
    games = [play(arguments.seed + number) for number in range(1 if arguments.quick else 12)]
    return [replace(games[0], rounds=games[0].rounds[:2])] if arguments.quick else games


def save(games: list[Paifu], folder: Path) -> list[Path]:
    """Write each game as a log in a new folder."""
    folder.mkdir()
    logs = [folder / f"{number}.mjlog" for number in range(len(games))]
    for log, game in zip(logs, games, strict=True):
        log.write_text(dump_mjlog(game))
    return logs


def review(folder: Path, jobs: int) -> tuple[float, list[float]]:
    """Run the command on a folder. Return its seconds, and the peak MB of it and of a worker."""
    options = ["--seat", "0", "--jobs", str(jobs), "--out", f"{folder}.csv"]
    command = [sys.executable, "-c", _COMMAND, "review", folder, *options]
    seconds, peaks = timed(subprocess.check_output, command)
    return seconds, [int(peak) * 1024 / _MEGABYTE for peak in peaks.split()]


def peer_seconds(folder: Path) -> float:
    """Time jansou's reading of each log, and its chances at the same turns.

    It has no review of its own, so it is handed each position for nothing. It does less: it takes
    no detour, and values no discard that raises the deficiency.
    """
    seconds = 0.0
    for log in sorted(folder.iterdir()):
        seconds += timed(parse_mjlog, log)[0]
        for _, turns in read_rounds(str(log), Request(seat=0))[1]:
            for turn in turns:
                hand, kb = map(md.parse_tiles, (turn.decision.hand, turn.decision.kb))
                visible = [4 - held - left for held, left in zip(hand, kb, strict=True)]
                start = time.perf_counter()
                discard_outlooks(
                    list(hand),
                    len(turn.melds),
                    turn.draws,
                    visible=visible,
                    beam=None,
                    max_distance=None,
                )
                seconds += time.perf_counter() - start
    return seconds


def speed(games: list[Paifu], folder: Path) -> None:
    """Time the whole command, start-up and output included."""
    save(games, folder)
    cores = usable_cores()
    times = {
        "jansou, 1 core": (peer := peer_seconds(folder)),
        "review, 1 core": review(folder, 1)[0],
        f"review, {cores} cores": review(folder, cores)[0],
    }
    discards = len(Path(f"{folder}.csv").read_text().splitlines()) - 1
    print_table(
        f"Games a second (games: {len(games)}; discards of the seat: {discards:,})",
        ["", "games a second", "times jansou's"],
        [[name, f"{len(games) / one:.3g}", f"{peer / one:.2g}"] for name, one in times.items()],
    )


def memory(games: list[Paifu], counts: tuple[int, int], folder: Path) -> None:
    """Review the same few logs over and over, so that only their number differs.

    Each is one round, and they are the quickest of them, to keep the run short.
    """
    rounds = [replace(game, rounds=(one,)) for game in games for one in game.rounds]
    texts = [dump_mjlog(one) for one in sorted(rounds, key=_distance)[:10]]
    table = []
    for count in counts:
        (logs := folder / str(count)).mkdir()
        for number in range(count):
            (logs / f"{number}.mjlog").write_text(texts[number % len(texts)])
        table.append([f"{count:,}", *(f"{peak:.1f}" for peak in review(logs, 2)[1])])
    print_table("Peak MB, with two workers", ["logs", "the command", "a worker"], table)


def _distance(game: Paifu) -> float:
    return md.deficiency(counts_of(tile.kind for tile in game.rounds[0].hands[0]), method="sweep")


def main() -> None:
    """Run both measurements."""
    arguments = command_line("reviews", __doc__).parse_args()
    games = games_of(arguments)
    print(machine())
    with tempfile.TemporaryDirectory() as name:
        speed(games, Path(name, "games"))
        memory(games, (2, 4) if arguments.quick else (100, 1000), Path(name))


if __name__ == "__main__":
    main()
