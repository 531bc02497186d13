"""Audit a stream of positions, in order and in constant memory."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from mahjong_deficiency._audit.findings import Finding, examine
from mahjong_deficiency._threads import usable_cores
from mahjong_deficiency.models.counts import Tiles
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position, read_position
from mahjong_deficiency.models.rules import Rules, read_rules

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

CHUNK_SIZE = 32
CHUNKS_A_WORKER = 4


def audit(
    positions: Iterable[Tiles | tuple[Tiles, Tiles | None] | Mapping[str, Any]],
    *,
    rules: str | Rules = "standard",
    above: int | None = None,
    executor: Executor | None = None,
    chunk_size: int = CHUNK_SIZE,
    in_flight: int | None = None,
) -> Iterator[Finding]:
    """Put each position to the block method, the printed algorithm, the oracle and the sweep.

    With jokers, only the last two are asked.

    Parameters
    ----------
    positions
        Each is a hand, a pair (hand, kb), or a mapping with ``hand`` and any of ``kb``, ``seen``,
        ``melds`` and ``rules``. They are read as they are needed, so there may be any number.
    rules
        For positions that name none.
    above
        Keep only positions whose true deficiency is above this, and any that show a fault.
    executor
        Where to do the work. None means in this thread. It changes no finding and no order.
    chunk_size, in_flight
        How many positions make a task, and how many tasks may be under way: 4 a core for None.

    Raises
    ------
    InputError
        For an illegal position, after the findings before it. The message gives its index.

    Examples
    --------
    >>> [finding] = audit([("1245m111999p119s", "3m99s")])
    >>> finding.printed, finding.block, finding.exact
    (2, 3, 3)
    """
    if isinstance(positions, str | Mapping):
        raise TypeError("positions must be a collection of positions; put a single one in a list")
    for name, value in {"above": above, "chunk_size": chunk_size, "in_flight": in_flight}.items():
        if value is not None and not isinstance(value, int):
            raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
        if value is not None and value < (least := int(name != "above")):
            raise InputError(f"{name} must be at least {least}, not {value}")
    rules = read_rules(rules)
    numbered = ((index, _read(item, rules, index)) for index, item in enumerate(positions))
    findings = examine_all(numbered, executor, chunk_size, in_flight)
    return (finding for finding in findings if is_kept(finding, above))


def is_kept(finding: Finding, above: int | None) -> bool:
    """Whether a finding passes the filter. No filter hides a fault."""
    return above is None or finding.exact > above or finding.fault is not None


def examine_all(
    numbered: Iterable[tuple[int, Position]],
    executor: Executor | None,
    chunk_size: int = CHUNK_SIZE,
    in_flight: int | None = None,
) -> Iterator[Finding]:
    """Yield a finding for each numbered position, in order."""
    failures: list[Exception] = []
    pending: deque[Future[list[Finding]]] = deque()
    try:
        for chunk in _chunks(numbered, chunk_size, failures):
            if executor is None:
                yield from examine(chunk)
                continue
            pending.append(executor.submit(examine, chunk))
            if len(pending) >= (in_flight or CHUNKS_A_WORKER * usable_cores()):
                yield from pending.popleft().result()
        while pending:
            yield from pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
    if failures:
        raise failures[0]


def _chunks(
    numbered: Iterable[tuple[int, Position]], size: int, failures: list[Exception]
) -> Iterator[list[tuple[int, Position]]]:
    """Cut the stream into lists. An error in it is set aside, so that no earlier work is lost."""
    chunk = []
    try:
        for item in numbered:
            chunk.append(item)
            if len(chunk) == size:
                yield chunk
                chunk = []
    except Exception as error:
        failures.append(error)
    if chunk:
        yield chunk


def _read(item: Any, rules: Rules, index: int) -> Position:
    try:
        if isinstance(item, Mapping):
            if unknown := item.keys() - {"hand", "kb", "seen", "melds", "rules"}:
                raise InputError(f"unknown key {unknown.pop()!r}")
            return read_position(**{"hand": None, "rules": rules, **item})
        is_pair = isinstance(item, Sequence) and not isinstance(item, str) and len(item) == 2
        return read_position(*(item if is_pair else [item]), rules=rules)
    except (InputError, TypeError) as error:
        raise type(error)(f"position {index}: {error}") from None
