"""Seeded games for tests, played by other people's engines, and their forms in each format."""

import json
import random
from dataclasses import replace
from functools import cache
from itertools import chain
from urllib.parse import quote

import pytest

import mahjong_deficiency as md
from mahjong_deficiency import mjai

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


def dealt(hand, **fields):
    """Return a deal that gives seat 0 these tiles."""
    return START | {"tehais": [hand.split(), *START["tehais"][1:]]} | fields


def last(events, seat=0, **options):
    return list(mjai.decisions(events, seat, **options))[-1]


def play(mode, seed):
    """Yield riichienv before each step of a game whose players favour kongs, calls and riichi."""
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


@cache
def mjai_game(seed, players=4):
    """Return the events of an East-only game of riichienv's. Do not change them."""
    *_, (engine, _) = play(f"{players}p-red-east", seed)
    return engine.mjai_log


FORMATS = [
    ("mjai", 4),
    ("mjai", 3),
    ("xml", 4),
    ("xml", 3),
    ("json", 4),
    ("json", 3),
    ("link", 4),
    ("botzone", 4),
]
NAMES = ("Ann", "ボブ", "C & <Co>", "Dee")


@cache
def written(form, seed, players=4):
    """Return the text of a game in one of `FORMATS`. All but Botzone's are of the same game."""
    if form == "botzone":
        return "".join(botzone_deal(4 * seed + deal) for deal in range(4))
    record = jansou_game(seed, players)
    from jansou.io import mjai, mjlog, tenhou_json

    if form == "mjai":
        return mjai.dump_mjai(record)
    # jansou leaves the names out of Tenhou's formats.
    if form == "xml":
        names = " ".join(f'n{seat}="{quote(name)}"' for seat, name in enumerate(record.names))
        return mjlog.dump_mjlog(record).replace("<INIT", f"<UN {names}/><INIT", 1)
    if players == 3:
        game = as_tenhou_json(map(json.loads, mjai.dump_mjai(record).splitlines()))
    else:
        game = tenhou_json.dump_tenhou_json(record) | {"name": NAMES}
    text = json.dumps(game, ensure_ascii=False)
    return text if form == "json" else f"https://tenhou.net/6/#json={quote(text)}&ts=0"


@cache
def jansou_game(seed, players=4):
    """Return jansou's record of an East-only game between good players and wild ones."""
    pytest.importorskip("jansou")
    from jansou.core.rules import preset
    from jansou.core.tiles import Wind
    from jansou.game.agents import RandomAgent, SmartEfficiencyAgent
    from jansou.game.environment import Environment
    from jansou.io.from_game import paifu_from_game

    rules = preset("tenhou" if players == 4 else "tenhou-3p")
    table = Environment(replace(rules, game_length=Wind.EAST), seed=seed)
    kinds = [SmartEfficiencyAgent, RandomAgent] * 2
    table.run([kinds[seat](seed + seat) for seat in range(players)], NAMES[:players])
    return paifu_from_game(table)


def as_tenhou_json(events):
    """Write mjai events as tenhou.net/6 does. jansou writes only games of four."""

    def code(name):
        if name.endswith("r"):
            return 51 + "mps".index(name[1])
        rank, suit = md.format_tiles(name)
        return 10 + 10 * "mpsz".index(suit) + int(rank)

    def lettered(letter, event, place):
        codes = [str(code(name)) for name in event.get("consumed", [])]
        moved = codes.pop() if letter == "a" else code(event["pai"])
        return "".join([*codes[:place], f"{letter}{moved}", *codes[place:]])

    game, discarder = {"log": []}, None
    for event in events:
        kind, actor = event["type"], event.get("actor")
        if kind == "start_game":
            game["name"] = [*event.get("names", []), "", "", "", ""][:4]
        elif kind == "start_kyoku":
            number = 4 * "ESWN".index(event["bakaze"]) + event["kyoku"] - 1
            seats = [[[*map(code, hand)], [], []] for hand in [*event["tehais"], []][:4]]
            indicators, result, riichi = [code(event["dora_marker"])], ["和了"], ""
            head = [[number, event["honba"], event["kyotaku"]], [*event["scores"], 0][:4]]
            game["log"].append([*head, indicators, [], *chain(*seats), result])
        elif kind == "tsumo":
            seats[actor][1].append(code(event["pai"]))
        elif kind in ("chi", "pon", "daiminkan"):
            place = {3: 0, 2: 1, 1: len(event["consumed"])}[(discarder - actor) % 4]
            seats[actor][1].append(lettered(kind[0].replace("d", "m"), event, place))
            seats[actor][2].extend([0] * (kind == "daiminkan"))
        elif kind == "reach":
            riichi = "r"
        elif kind == "dahai":
            tile = 60 if event["tsumogiri"] else code(event["pai"])
            seats[actor][2].append(f"r{tile}" if riichi else tile)
            riichi, discarder = "", actor
        elif kind in ("ankan", "kakan"):
            seats[actor][2].append(lettered(kind[0], event, 3 * (kind == "ankan")))
        elif kind in ("kita", "nukidora"):
            seats[actor][2].append("f44")
        elif kind == "dora":
            indicators.append(code(event["dora_marker"]))
        elif kind == "hora":
            result += [event["deltas"], [actor, event["target"], actor]]
        elif kind == "ryukyoku":
            result[0] = "流局"
    return game


def botzone_deal(seed):
    """Play a deal as Botzone writes it. Players take every kong and pong, and win on any shape."""
    source = random.Random(seed)
    names = [f"{suit}{rank}" for suit in "WBT" for rank in range(1, 10)]
    names += ["F1", "F2", "F3", "F4", "J3", "J2", "J1"]
    tiles = source.sample([*range(34)] * 4, 136)
    hands = [tiles[34 * seat :][:13] for seat in range(4)]
    walls = [tiles[34 * seat :][13:34] for seat in range(4)]
    lines = [f"Match {seed:024x}", f"Wind {seed % 4}"]
    lines += [f"Player {n} Deal {' '.join(names[t] for t in hand)}" for n, hand in enumerate(hands)]

    def say(verb, tile, copies_out=0):
        lines.append(f"Player {seat} {verb} {names[tile]}")
        for _ in range(copies_out):
            hands[seat].remove(tile)

    def distance(hand, without=None):
        counts = [hand.count(kind) - (kind == without) for kind in range(34)]
        return md.fast_deficiency(counts, rules="mcr")

    seat, has_called = 0, False
    while has_called or walls[seat]:
        hand = hands[seat]
        if not has_called:
            hand.append(tile := walls[seat].pop())
            say("Draw", tile)
            if not distance(hand):
                say("Hu", tile)
                scores = " ".join("48" if other == seat else "-16" for other in range(4))
                return "\n".join([*lines, "Fan 8 无番和*1", f"Score {scores}", "", ""])
            if hand.count(tile) == 4 and walls[seat]:
                say("AnGang", tile, 4)
                continue
        say("Play", tile := min(sorted(hand), key=lambda one: distance(hand, one)), 1)
        callers = [other for other in range(4) if other != seat and hands[other].count(tile) > 1]
        seat, has_called = (seat + 1) % 4, False
        if callers and walls[seat]:
            seat = callers[0]
            has_called = hands[seat].count(tile) == 2 or not walls[seat]
            say(*(("Peng", tile, 2) if has_called else ("Gang", tile, 3)))
    return "\n".join([*lines, "Huang", "Score 0 0 0 0", "", ""])
