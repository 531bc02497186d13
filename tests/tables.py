"""Short mjai logs of one round, written in a few words, and a quick way to review them."""

import json
import re
import sys
from unittest.mock import patch

from mahjong_deficiency._views.words import split_tiles
from mahjong_deficiency.cli import main

_HONOURS = dict(zip(split_tiles("1234567z"), "ESWNPFC", strict=True))
_KINDS = {"+": "tsumo", "-": "dahai", "c": "chi", "p": "pon", "k": "ankan", "r": "reach"}


def _mjai(tiles):
    return [_HONOURS.get(name) or re.sub("0(.)", r"5\1r", name) for name in split_tiles(tiles)]


def game(hand, moves, names=("Aoi", "Ben", "Cai", "Dee"), seat=0):
    """Deal a hand to a seat. A move is an actor, a sign and tiles, the called one first.

    The signs are + to draw, - to discard, c, p and k for a chow, a pong and a closed kong, and r
    and R to declare riichi and have it accepted.
    """
    hands = [_mjai(hand) if actor == seat else ["?"] * 13 for actor in range(4)]
    start = {"bakaze": "E", "kyoku": 1, "honba": 0, "oya": 0, "dora_marker": "9m", "tehais": hands}
    events = [{"type": "start_game", "names": list(names)}, {"type": "start_kyoku", **start}]
    for actor, sign, *rest in moves.split():
        tiles = _mjai("".join(rest))
        event = {"type": _KINDS.get(sign, "reach_accepted"), "actor": int(actor)}
        if sign in "+-cp":
            event["pai"] = tiles.pop(0) if tiles else "?"
        events.append(event | ({"consumed": tiles} if tiles else {}))
    return [*events, {"type": "ryukyoku"}, {"type": "end_kyoku"}, {"type": "end_game"}]


def saved(path, events):
    path.write_text("".join(json.dumps(event) + "\n" for event in events))
    return path


def status_of(*arguments):
    """Run the command in this process, which is much quicker than starting another."""
    with patch.object(sys, "argv", ["", *map(str, arguments)]):
        try:
            main()
        except SystemExit as ending:
            return ending.code


def rows_of(review, *arguments):
    status, output, errors = review(*arguments, "--format", "jsonl")
    assert status == 0, errors
    return [json.loads(line) for line in output.splitlines()]


READY = "123m456p789s23s11z"
#: Seat 0 calls with a red five, breaks a ready hand, and then folds against riichi.
EVENTFUL = (
    "123m406p789s2355s",
    "0+7z 0-7z 1+ 1-1z 2+ 2-2z 3+ 3-7p 0c706p 0-4p 1+ 1-9p 2+ 2-9p 3+ 3-1p "
    "0+6z 0-3s 1+ 1r 1-8m 1R 2+ 2-8m 3+ 3-8m 0+4z 0-1m",
)
