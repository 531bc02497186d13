"""The Sichuan game that the experiments rest on, and the benchmarks at their quick size."""

import subprocess
import sys
from collections import Counter

import pytest

import mahjong_deficiency as md
from benchmarks.players import Bot
from benchmarks.sichuan import play
from tests.support import ROOT, needs_kernel

pytestmark = needs_kernel

PEERS = {"speed": "xiangting", "memory": "xiangting", "chances": "jansou", "reviews": "jansou"}
PEERS |= {"agreement": "riichienv", "bot": "riichienv", "solo": "MahjongGB", "points": "jansou"}
PEERS |= {"losses": "jansou", "scoring": "MahjongGB"}


def test_the_game_shows_each_player_a_possible_table():
    pongs = Counter()

    class Checked(Bot):
        def discard(self, view):
            assert len(view.hand) + 3 * len(view.melds) == 14
            assert max(md.parse_tiles([*view.hand, *view.melds, *view.seen])) <= 4
            pongs[len(view.melds)] += 1
            return super().discard(view)

    rules = md.Rules.named("sichuan")
    games = [play([Checked()] * 4, rules, str(seed)) for seed in range(8)]
    assert all(len(set(winners)) == len(winners) <= 3 for winners in games)
    assert sum(map(len, games)) > 8
    assert pongs[1] > 0
    assert games[0] == play([Bot()] * 4, rules, "0")


@pytest.mark.parametrize(
    ("name", "last_table"),
    [
        ("speed", "Start-up"),
        ("memory", "The batch command"),
        ("tables", "Colours: 3"),
        ("games", "Seconds a game"),
        ("knowledge", "40 games"),
        ("exhaustive", "One-suit positions"),
        ("chances", "The worst hands"),
        ("points", "Legal wins"),
        ("jokers", "Chances with jokers: two wild kinds"),
        ("calibration", "Stated and observed"),
        ("winning", "The same walls"),
        ("agreement", "Agreement on 3 discards"),
        ("bot", "Milliseconds a decision"),
        ("solo", "Solo MCR games"),
        ("reviews", "Peak MB"),
        ("losses", "Borne out"),
        ("scoring", "Closed hands"),
    ],
)
def test_each_benchmark_runs_and_its_own_checks_pass(name, last_table):
    if peer := PEERS.get(name):
        pytest.importorskip(peer)
    command = [sys.executable, "-m", f"benchmarks.{name}", "--quick"]
    assert f"### {last_table}" in subprocess.check_output(command, cwd=ROOT, text=True)
