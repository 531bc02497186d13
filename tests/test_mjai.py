"""Following mjai streams, on written events and on whole games played by riichienv."""

import gzip
import json
import random
from collections import Counter

import pytest

import mahjong_deficiency as md
from mahjong_deficiency import mjai
from tests.support import run

HAND = ["1m", "2m", "3m", "4p", "5pr", "6p", "7s", "8s", "9s", "2s", "3s", "E", "E"]
START = {
    "type": "start_kyoku",
    "bakaze": "E",
    "kyoku": 1,
    "honba": 0,
    "dora_marker": "1s",
    "tehais": [HAND, *[["?"] * 13] * 3],
}


def move(kind, actor, pai=None, consumed=""):
    return {"type": kind, "actor": actor, "pai": pai, "consumed": consumed.split()}


def gone(decision):
    return md.format_tiles([4 - left for left in md.parse_tiles(decision.kb)])


def test_each_tile_is_counted_once():
    *_, last = mjai.decisions(
        [
            START,
            move("tsumo", 1, "?"),
            move("dahai", 1, "C"),
            move("pon", 2, "C", "C C"),
            move("dahai", 2, "5mr"),
            move("daiminkan", 1, "5mr", "5m 5m 5m"),
            {"type": "dora", "dora_marker": "N"},
            move("ankan", 1, consumed="9p 9p 9p 9p"),
            move("kakan", 2, "C", "C C C"),
            move("dahai", 2, "E"),
            move("pon", 0, "E", "E E"),
        ],
        seat=0,
    )
    assert (last.hand, last.melds, last.offered) == ("123m456p23789s", ("111z",), None)
    assert gone(last) == "1235555m4569999p123789s11147777z"


def test_only_the_left_hand_players_tile_can_be_chowed():
    events = [START, move("dahai", 2, "4s"), move("dahai", 3, "4s"), move("kakan", 1, "1s")]
    found = [{call.action for call in one.analyze().calls} for one in mjai.decisions(events, 0)]
    assert found == [{"pass", "win"}, {"pass", "win", "chow"}, {"pass", "win"}]


@pytest.mark.parametrize(
    ("events", "seat", "message"),
    [
        ([START], 1, "event 1: the log hides a tile"),
        ([move("tsumo", 0, "1m")], 0, "needs a start_kyoku"),
        ([START, move("dahai", 0, "9m")], 0, "event 2: seat 0 plays 9m, which it does not hold"),
        ([START, move("ankan", 1, consumed="E E E E")], 0, "a fifth 1z"),
        ([START, move("tsumo", 0, "1m"), move("tsumo", 0, "1m")], 0, "holds 15 tiles"),
        ([START, move("kakan", 0, "E")], 0, "no pong of 1z"),
        ([START, move("dahai", 7, "1m")], 0, "no actor 7"),
        ([START, move("dahai", 1)], 0, "'pai' must be"),
        ([START, move("Dahai", 1, "1m")], 0, "unknown type 'Dahai' shows tiles"),
        ([START, "{oops"], 0, "must be a JSON object"),
        ([START], 4, "seat must be from 0 to 3"),
    ],
)
def test_impossible_streams(events, seat, message):
    with pytest.raises(md.InputError, match=message):
        list(mjai.decisions(events, seat))


def play(mode, seed):
    """Yield the engine before each step of a game whose players favour kongs, calls and riichi."""
    riichienv = pytest.importorskip("riichienv")
    source, engine = random.Random(seed), riichienv.RiichiEnv(game_mode=mode, seed=seed)
    observations = engine.reset()

    def choose(seat, actions):
        # The engine's own order differs from run to run.
        actions = sorted(
            actions, key=lambda one: (one.to_mjai(), one.tile, list(one.consume_tiles))
        )
        named = [(json.loads(action.to_mjai()), action) for action in actions]
        for kind in ("ankan", "kakan", "daiminkan", "kita", "reach", "hora"):
            if wanted := [action for event, action in named if event["type"] == kind]:
                return wanted[0]
        discards = {action.tile // 4: action for event, action in named if event["type"] == "dahai"}
        if discards and seat % 2:
            after, _ = md.batch_discards([md.from_136(engine.hands[seat])], rules="riichi")
            return discards[min(discards, key=after[0].__getitem__)]
        return source.choice(actions)

    while not engine.done():
        yield engine, observations
        actions = {
            seat: choose(seat, one.legal_actions()) for seat, one in sorted(observations.items())
        }
        observations = engine.step(actions)


@pytest.mark.parametrize(("mode", "players"), [("4p-red-east", 4), ("3p-red-east", 3)])
def test_whole_games_match_the_engines_own_table(mode, players):
    wanted = {"pon", "ankan", "kakan", "daiminkan", "dora", "reach_accepted"}
    wanted.add("chi" if players == 4 else "kita")
    kinds, checked = Counter(), 0
    in_play = md.parse_tiles(md.Rules.named("riichi" if players == 4 else "sanma").tiles)
    for seed in range(50):
        # One follower gets what its seat is sent, and one the whole log, with every hand in it.
        masked, full = ([mjai.Seat(seat) for seat in range(players)] for _ in range(2))
        latest, fed = {}, 0
        for engine, observations in play(mode, seed):
            log = engine.mjai_log
            for event in log[fed:]:
                kinds[event["type"]] += 1
                for seat, follower in enumerate(full):
                    latest[seat] = follower.feed(event) or latest.get(seat)
            fed = len(log)
            for seat, observation in observations.items():
                posed = [one for one in map(masked[seat].feed, observation.new_events()) if one]
                if not posed or log[-1]["type"] in ("ankan", "kakan", "kita"):
                    continue
                visible = {*engine.hands[seat], *engine.dora_indicators}
                for player in range(players):
                    visible |= {*engine.discards[player]}
                    visible |= {tile for meld in engine.melds[player] for tile in meld.tiles}
                    visible |= {*engine.kita_tiles[player]} if players == 3 else set()
                kb = [4 * n - shown for n, shown in zip(in_play, md.from_136(visible), strict=True)]
                melds = [md.format_tiles(md.from_136(meld.tiles)) for meld in engine.melds[seat]]
                assert posed[-1] == latest[seat]
                assert posed[-1].hand == md.format_tiles(md.from_136(engine.hands[seat]))
                assert list(posed[-1].melds) == melds
                assert md.parse_tiles(posed[-1].kb) == kb
                checked += 1
        if checked > 1000 and wanted <= set(kinds):
            return
    pytest.fail(f"only {checked} decisions were checked, and {wanted - set(kinds)} never came up")


def test_review_marks_the_turn_that_dead_tiles_change(tmp_path):
    events = [
        START,
        move("tsumo", 0, "N"),
        move("dahai", 0, "1m"),
        move("tsumo", 0, "1m"),
        move("dahai", 0, "N"),
        move("dahai", 1, "1s"),
        move("dahai", 2, "1s"),
        move("dahai", 3, "1s"),
        move("tsumo", 0, "5s"),
        move("dahai", 0, "2s"),
        move("ankan", 1, consumed="4s 4s 4s 4s"),
        move("tsumo", 0, "W"),
        move("dahai", 0, "W"),
    ]
    (log := tmp_path / "log.json").write_text("\n".join(map(json.dumps, events)))
    status, output, _ = run("review", log, "--seat", 0)
    rows = [line.split()[2:] for line in output.splitlines()[2:6]]
    assert status == 0
    assert rows[0][:2] + rows[0][3:] == ["1m", "2", "4z", "1", "7"]
    assert rows[1] == ["4z", "1", "7", "="]
    assert rows[2] == ["2s", "1", "4", "="]
    assert rows[3][-3:] == ["*", "3z", "1"]


@pytest.mark.parametrize("mode", ["4p-red-east", "3p-red-east"])
def test_review_lists_every_discard_of_a_game_plain_or_gzip(mode, tmp_path):
    *_, (engine, _) = play(mode, 1)
    text = "\n".join(map(json.dumps, engine.mjai_log)).encode()
    (log := tmp_path / "log.gz").write_bytes(gzip.compress(text))
    status, output, _ = run("review", log, "--seat", 1)
    discards = [e for e in engine.mjai_log if e["type"] == "dahai" and e["actor"] == 1]
    played = [line.split()[2] for line in output.splitlines() if line[:4].strip().isdigit()]
    assert status == 0
    assert played == [md.format_tiles(event["pai"]) for event in discards]
    assert max(map(len, output.splitlines())) <= 80
    assert run("review", "-", "--seat", 1, stdin=text)[1] == output

    log.write_bytes(gzip.compress(text)[:-30])
    status, _, errors = run("review", log, "--seat", 1)
    assert (status, "gzip data is damaged" in errors) == (2, True)
