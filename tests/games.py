"""Seeded games for tests, played by other people's engines, and their forms in each format."""

import json
import random
from functools import cache

import pytest

import mahjong_deficiency as md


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
