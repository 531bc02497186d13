"""Share work among threads, for calls that release the GIL."""

import operator
import os
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from mahjong_deficiency.models.errors import InputError

_Task = TypeVar("_Task")


def usable_cores() -> int:
    """Return how many cores this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def read_threads(threads: int | None) -> int:
    """Check a caller's ``threads``, and return how many to use at most."""
    if threads is None:
        return usable_cores()
    if not hasattr(threads, "__index__"):
        raise TypeError(f"threads must be an integer or None, not {type(threads).__name__}")
    if threads < 1:
        raise InputError(f"threads must be at least 1, not {threads}")
    return operator.index(threads)


def share(
    work: Callable[[_Task], None],
    tasks: Sequence[_Task],
    threads: int,
    interrupt: Callable[[], object] = object,
) -> None:
    """Do every task, and raise the error of the first that fails.

    This thread works too, and does it all if no other can start. An executor would refuse the
    work once the main thread has ended. After Ctrl-C, `interrupt` may hurry the tasks under way.
    """
    waiting, lock = iter(range(len(tasks))), threading.Lock()
    errors: dict[int, BaseException] = {}

    def serve(caught: type[BaseException]) -> None:
        while not errors:
            with lock:
                place = next(waiting, None)
            if place is None:
                return
            try:
                work(tasks[place])
            except caught as error:
                errors[place] = error

    started = []
    try:
        with suppress(RuntimeError):
            for _ in range(min(threads, len(tasks)) - 1):
                (thread := threading.Thread(target=serve, args=[BaseException])).start()
                started.append(thread)
        serve(Exception)
        for thread in started:
            thread.join()
    except BaseException as interruption:
        errors[-1] = interruption
        interrupt()
        raise
    if errors:
        raise errors[min(errors)]
