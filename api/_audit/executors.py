"""Where the audit command does its work: local processes, or a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module

from mahjong_deficiency.models.errors import InputError, SolverError


@contextmanager
def local_processes(jobs: int) -> Iterator[tuple[Executor | None, int]]:
    """Give an executor and its number of workers. One job needs no executor."""
    if jobs == 1:
        yield None, 1
        return
    # Spawned workers inherit no open file, so none keeps the audit file's lock.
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


@contextmanager
def dask_cluster(address: str) -> Iterator[tuple[Executor | None, int]]:
    """Give an executor on a running cluster, and its number of worker threads."""
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise InputError("--scheduler needs Dask: install this package's 'dask' extra") from None
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    with client:
        try:
            yield client.get_executor(pure=False), max(1, sum(client.nthreads().values()))
        except (InputError, OSError, SolverError):
            raise
        except Exception as error:  # A lost or misinstalled worker can raise anything.
            raise SolverError(f"the Dask cluster failed: {error!r}") from error
