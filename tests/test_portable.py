"""The kernel's arithmetic builds for other systems, and its NEON path gives the same answers."""

import json
import shutil
import subprocess
import sys
from importlib.util import find_spec

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mahjong_deficiency as md
from mahjong_deficiency.models.tiles import kinds_of
from mahjong_deficiency.solvers.chance import plan
from mahjong_deficiency.solvers.sweep import engine
from tests.support import ROOT, as_byte, each_rules, needs_kernel, needs_tool, positions

ROWS = 21
QEMU = shutil.which("qemu-aarch64")

pytestmark = needs_tool(
    find_spec("ziglang") and QEMU, "cross-compiling needs the 'portable' extra and qemu-aarch64"
)


def build(target, folder, level):
    sources = [ROOT / "tests" / "driver.c", *ROOT.glob("solvers/kernel/paths/*.c")]
    options = ["-target", target, level, "-g0", "-fno-sanitize=all", "-Wall", "-Wextra", "-Werror"]
    # Zig passes Clang an option of its own that Windows does not use.
    options.append("-Wno-unused-command-line-argument")
    subprocess.run(
        [sys.executable, "-m", "ziglang", "cc", *options, *sources, "-o", folder / "driver.exe"],
        check=True,
    )
    return folder / "driver.exe"


@pytest.mark.parametrize(
    ("target", "magic"), [("x86_64-windows-gnu", b"MZ"), ("aarch64-macos", b"\xcf\xfa\xed\xfe")]
)
def test_it_compiles_and_links(target, magic, tmp_path):
    # Zig takes a minute to optimise each path, so only the one that runs is optimised.
    assert build(target, tmp_path, "-O0").read_bytes().startswith(magic)


@pytest.fixture(scope="module")
def neon(tmp_path_factory):
    return build("aarch64-linux-musl", tmp_path_factory.mktemp("neon"), "-O2")


@needs_kernel
@each_rules
@pytest.mark.parametrize("job", [engine.Job.USEFUL, engine.Job.DISCARDS])
@settings(max_examples=5)
@given(data=st.data())
def test_neon_gives_the_same_answers(neon, rules, job, data):
    some = [data.draw(positions(rules, job.remainders)) for _ in range(ROWS)]
    hands, kbs = (np.array([list(p[part]) for p in some], "u1") for part in (0, 1))
    queries = [
        plan.query(p, range(34), min(9, sum(p.kb)), row % 2)[0]._replace(limit=100_000)
        for row, p in enumerate(some)
    ]
    searches = b"".join(
        bytes([*(q.bounds.get(kind, 0) for kind in range(35)), q.nearest, q.draws, q.may_decline])
        for q in queries
    )
    given = engine.pack(rules) + bytes([job]) + hands.tobytes() + kbs.tobytes() + searches
    output = subprocess.check_output([QEMU, neon], input=given)
    numbers, tiles, *rows = map(json.loads, output.splitlines())

    assert numbers == md.batch_deficiency(hands, kbs, rules=rules).tolist()
    if job is engine.Job.USEFUL:
        assert tiles == md.batch_useful(hands, kbs, rules=rules).ravel().tolist()
    else:
        assert tiles == md.batch_discards(hands, kbs, rules=rules)[1].ravel().tolist()
    for position, query, (number, outlooks, chances) in zip(some, queries, rows, strict=True):
        held = sorted(set(kinds_of(position.hand)))
        after = map(position.discard, held) if position.must_discard else [position]
        valued = sorted(plan.run(query)[0].items()) if query.bounds else []
        assert number == as_byte(engine.deficiency(position))
        assert outlooks == [[as_byte(cost), mask] for cost, mask in map(engine.useful, after)]
        assert chances == pytest.approx(
            [len(valued), *(x for _, two in valued for x in two)], abs=1e-5
        )
