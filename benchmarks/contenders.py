"""The calls that the speed benchmark times, each with its own input made beforehand."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import riichienv
import shanten_tools
import xiangting
from mahjong.shanten import Shanten

import mahjong_deficiency as md
from benchmarks.common import Rows
from mahjong_deficiency.solvers.sweep import engine

Calls: TypeAlias = dict[str, Callable[[], Any]]

_FOUR = xiangting.PlayerCount.FOUR
#: What to add to a peer's answer to make it a deficiency.
PEERS = {"xiangting": 0, "riichienv": 1, "shanten-tools": 0, "mahjong": 1}
#: A slow call gets only the first of so many equal parts of the hands.
SHARE = {"mahjong": 40}


def numbers(hands: Rows, kbs: Rows) -> Calls:
    """Return the ways to get the deficiency of each hand, under riichi rules."""
    lists, kb_lists, arrays = hands.tolist(), kbs.tolist(), list(hands)
    fewer = lists[: len(lists) // SHARE["mahjong"]]
    ids = [md.to_136(hand) for hand in lists]
    ours, theirs = md.fast_deficiency, xiangting.calculate_replacement_number
    from_ids, from_array = riichienv.calculate_shanten, shanten_tools.shanten
    calls: Calls = {
        "xiangting": lambda: [theirs(hand, _FOUR) for hand in lists],
        "two lists": lambda: [ours(h, k, "riichi") for h, k in zip(lists, kb_lists, strict=True)],
        "riichienv": lambda: [from_ids(hand) for hand in ids],
        "one list": lambda: [ours(hand, rules="riichi") for hand in lists],
        "shanten-tools": lambda: [from_array(hand) for hand in arrays],
        "mahjong": lambda: [Shanten.calculate_shanten(hand) for hand in fewer],
        "batch": partial(md.batch_deficiency, hands, kbs, rules="riichi", threads=1),
    }
    for path in engine.kernel.paths()[1:]:
        calls[f"batch, {path}"] = partial(_on_path, path, calls["batch"])
    return calls


def _on_path(path: str, call: Callable[[], Any]) -> Any:
    engine.kernel.select(path)
    try:
        return call()
    finally:
        engine.kernel.select(md.KERNEL)


def useful(hands: Rows, kbs: Rows) -> Calls:
    """Return the ways to get the useful tiles of 13-tile hands."""
    lists, necessary = hands.tolist(), xiangting.calculate_necessary_tiles
    return {
        "xiangting, useful": lambda: [necessary(hand, _FOUR) for hand in lists],
        "batch_useful": partial(md.batch_useful, hands, kbs, rules="riichi", threads=1),
    }


def discards(hands: Rows, kbs: Rows) -> Calls:
    """Return the ways to rate every discard of 14-tile hands."""
    lists, necessary = after_each_discard(hands).tolist(), xiangting.calculate_necessary_tiles
    return {
        "xiangting, discards": lambda: [necessary(hand, _FOUR) for hand in lists],
        "batch_discards": partial(md.batch_discards, hands, kbs, rules="riichi", threads=1),
    }


def after_each_discard(hands: Rows) -> Rows:
    """Return one row for each distinct discard of each hand, in order."""
    rows, kinds = hands.nonzero()
    after: Rows = hands[rows] - np.eye(34, dtype=np.uint8)[kinds]
    return after


def block(hands: Rows, kbs: Rows) -> Calls:
    """Return the default call, and the pure-Python peer on melds and an eye."""
    pairs = list(zip(hands.tolist(), kbs.tolist(), strict=True))
    return {
        "block": lambda: [md.deficiency(hand, kb) for hand, kb in pairs],
        "regular": lambda: [Shanten.calculate_shanten_for_regular_hand(hand) for hand, _ in pairs],
    }
