"""Work on a Dask cluster, and say what is happening when it falls apart."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

from mahjong_deficiency.models.errors import InputError, SolverError

_SECONDS_TO_ANSWER = 10
_SECONDS_BETWEEN_LOOKS = 2


@contextmanager
def dask_cluster(
    address: str, complain: Callable[[str], None]
) -> Iterator[tuple[Executor | None, int]]:
    """Give an executor on a running cluster, and its number of worker threads."""
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise InputError("--scheduler needs Dask: install this package's 'dask' extra") from None
    with _without_logs():
        try:
            client = distributed.Client(address, timeout=_SECONDS_TO_ANSWER, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
        try:
            cluster = _Cluster(client, address, complain)
            yield cluster, max(1, cluster.look())
        finally:
            with suppress(Exception):
                client.close(timeout=_SECONDS_BETWEEN_LOOKS)


@contextmanager
def _without_logs() -> Iterator[None]:
    """Dask's own threads log tracebacks for the failures that we report in a line."""
    # Its abandoned tasks complain only when they are collected, which may be as late as the exit.
    logging.getLogger("asyncio").disabled = True
    level = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(level)


class _Cluster(Executor):
    """An executor whose futures keep an eye on the cluster while they are waited for."""

    def __init__(self, client: Any, address: str, complain: Callable[[str], None]) -> None:
        self._client, self._address, self._complain = client, address, complain
        self._is_deserted = False

    def submit(self, function: Any, /, *arguments: Any, **keywords: Any) -> Future[Any]:
        with self.explained():
            return _Task(self, self._client.submit(function, *arguments, pure=False, **keywords))

    def look(self) -> int:
        """Return the number of worker threads, and say when they have all gone or are back."""
        if (threads := self._threads()) is None:
            raise self._lost()
        if not threads and not self._is_deserted:
            self._complain(
                f"the Dask cluster at {self._address} has no workers; waiting for one. "
                "Ctrl-C stops the audit, and --resume finishes it later"
            )
        elif threads and self._is_deserted:
            self._complain("the Dask cluster has workers; the audit goes on")
        self._is_deserted = not threads
        return threads

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turn any failure into a SolverError: a lost or misinstalled worker can raise anything."""
        try:
            yield
        except SolverError:
            raise
        except Exception as error:
            # A scheduler that is closing cancels the work first, and answers a moment longer.
            time.sleep(_SECONDS_BETWEEN_LOOKS)
            if self._threads() is None:
                raise self._lost() from error
            raise SolverError(f"the Dask cluster failed: {error!r}") from error

    def _threads(self) -> int | None:
        client = self._client
        with suppress(Exception):
            if client.status == "running":
                workers = client.sync(client.scheduler.ncores, callback_timeout=_SECONDS_TO_ANSWER)
                return int(sum(workers.values()))
        return None

    def _lost(self) -> SolverError:
        return SolverError(f"the Dask scheduler at {self._address} has closed, or does not answer")


class _Task(Future[Any]):
    """Stands for a Dask future, which cancels its work when it is dropped."""

    def __init__(self, cluster: _Cluster, future: Any) -> None:
        super().__init__()
        self._cluster, self._future = cluster, future

    def result(self, timeout: float | None = None) -> Any:
        with self._cluster.explained():
            while True:
                # Fetching a result may take longer than a look, so it comes after the wait.
                with suppress(TimeoutError):
                    self._future.exception(timeout=_SECONDS_BETWEEN_LOOKS)
                    return self._future.result(timeout=3 * _SECONDS_TO_ANSWER)
                self._cluster.look()
