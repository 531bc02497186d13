"""Check the answers that the speed benchmark has just timed. A wrong one of ours ends the run."""

from collections import Counter
from typing import Any

import numpy as np

import mahjong_deficiency as md
from benchmarks.common import Rows
from benchmarks.contenders import PEERS, after_each_discard

#: For each peer, the hands on which the oracle sided with us against it.
overruled: Counter[str] = Counter()


def require(is_right: object, what: str) -> None:
    """End the run unless something holds everywhere."""
    if not np.all(np.asarray(is_right)):
        raise SystemExit(f"wrong answer: {what}")


def numbers(answers: dict[str, Any], hands: Rows, kbs: Rows) -> None:
    """Ours must agree with each other, with every peer or else the oracle, and with the oracle."""
    aware, blind = np.minimum(answers["two lists"], 255), np.array(answers["one list"])
    for name in answers:
        if name.startswith("batch"):
            require(answers[name] == aware, name)
    for row in range(10):
        exact = md.deficiency(hands[row], kbs[row], rules="riichi", method="cpsat")
        require(min(exact, 255) == aware[row], "two lists")
    for peer, offset in PEERS.items():
        theirs = np.array(answers[peer]) + offset
        for row in np.flatnonzero(theirs != blind[: len(theirs)]).tolist():
            require(md.deficiency(hands[row], rules="riichi", method="cpsat") == blind[row], peer)
            overruled[peer] += 1


def useful(answers: dict[str, Any], hands: Rows, kbs: Rows) -> None:
    """With nothing gone we must agree with the peer, and with the KB follow the definition."""
    flags = np.array([flags for _, flags in answers["xiangting, useful"]], np.int64)
    theirs = flags[:, None] >> np.arange(34) & 1
    require(md.batch_useful(hands, rules="riichi") == theirs, "batch_useful with nothing gone")
    rows, kinds = kbs[:2000].nonzero()
    drawn = np.eye(34, dtype=np.uint8)[kinds]
    after = md.batch_deficiency(hands[rows] + drawn, kbs[rows] - drawn, rules="riichi")
    lowers = after < md.batch_deficiency(hands, kbs, rules="riichi")[rows]
    require(answers["batch_useful"][rows, kinds] == lowers, "batch_useful")


def discards(answers: dict[str, Any], hands: Rows, kbs: Rows) -> None:
    """Each discard must match the hand that it leaves."""
    after, left = after_each_discard(hands), kbs[hands.nonzero()[0]]
    theirs = [number for number, _ in answers["xiangting, discards"]]
    require(md.batch_deficiency(after, rules="riichi") == theirs, "discards with nothing gone")
    number, copies = (result[hands > 0] for result in answers["batch_discards"])
    require(number == md.batch_deficiency(after, left, rules="riichi"), "batch_discards")
    require(copies == (md.batch_useful(after, left, rules="riichi") * left).sum(1), "useful copies")


def block(answers: dict[str, Any], hands: Rows, kbs: Rows) -> None:
    """The block method must keep its promise."""
    ours, exact = np.minimum(answers["block"], 255), md.batch_deficiency(hands, kbs)
    require((ours == exact) | ((ours > 4) & (ours < exact)), "block")
