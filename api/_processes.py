"""Work in local processes, which end when the command does."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager


@contextmanager
def local_processes(jobs: int) -> Iterator[tuple[Executor | None, int]]:
    """Give an executor and its number of workers. One job needs no executor."""
    if jobs == 1:
        yield None, 1
        return
    # Spawned workers inherit no open file, so none keeps a lock, such as an audit file's.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _serve_parent)
    try:
        # Workers that start now inherit the ignoring of Ctrl-C, which is the parent's to handle.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        for _ in range(jobs):
            pool.submit(int)
        signal.signal(signal.SIGINT, handler)
        yield pool, jobs
    finally:
        pool.shutdown(cancel_futures=True)


def _serve_parent() -> None:
    """Leave when the parent does: after ``kill -9`` a worker would wait for work for ever."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
