"""Run a job's tasks here, on local processes or on Dask. Results always come back in the tasks' order."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import closing
from typing import Any, Protocol

from checkers.sweep.work import Work, WorkerLost
from grouptest.errors import InputError

Job = Callable[[Any], Any]

PATIENCE = 0.25  # Seconds of work in this process before others are worth starting.
QUEUED_PER_WORKER = 16
CONNECTION_TIMEOUT = 10  # Seconds.


class Workers(Protocol):
    def map(self, tasks: Iterable[Any]) -> Iterator[Any]: ...

    def close(self) -> None: ...


def workers_for(job: Job, work: Work) -> closing[Workers]:
    return closing(
        LocalWorkers(job, work.jobs) if work.scheduler is None else DaskWorkers(job, work.scheduler)
    )


class LocalWorkers:
    """Works in this process at first, so a small job starts no other.

    loky starts fresh interpreters that do not import the caller's script, and notices when one dies.
    """

    def __init__(self, job: Job, jobs: int | None) -> None:
        self._job, self._jobs = job, jobs
        self._due = time.monotonic() + PATIENCE
        self._pool: Any = None

    def map(self, tasks: Iterable[Any]) -> Iterator[Any]:
        waiting = iter(tasks)
        for task in waiting:
            if self._pool is None and not self._start_if_due():
                yield self._job(task)
            else:
                yield from self._on_the_pool(task, waiting)

    def close(self) -> None:
        if self._pool is not None:
            self._pool.shutdown(kill_workers=True)

    def _start_if_due(self) -> bool:
        if self._jobs == 1 or time.monotonic() < self._due:
            return False
        import loky

        cores = loky.cpu_count()
        self._jobs = min(self._jobs or cores, 4 * cores)  # More would only fill the memory.
        if self._jobs > 1:
            self._pool = loky.ProcessPoolExecutor(
                self._jobs,
                initializer=_become_worker,
                initargs=(self._job, os.getpid()),
                env={"OPENBLAS_NUM_THREADS": "1"},
            )
        return self._pool is not None

    def _on_the_pool(self, first: Any, rest: Iterator[Any]) -> Iterator[Any]:
        futures = (self._pool.submit(_run_here, task) for tasks in ([first], rest) for task in tasks)
        try:
            yield from _in_order(futures, self._jobs or 1)
        except BrokenExecutor as error:
            raise WorkerLost(
                "a worker process died, perhaps killed for want of memory; try again with fewer --jobs"
            ) from error


class DaskWorkers:
    """Tasks are pure, so the scheduler runs those of a lost worker again on another."""

    def __init__(self, job: Job, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs Dask: pip install 'grouptest[dask]'") from None
        try:
            self._client = distributed.Client(address, timeout=CONNECTION_TIMEOUT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address!r}: {_one_line(error)}") from None
        self._address = address
        # The result of a task, unlike scattered data, outlives the worker that holds it.
        self._job = self._client.submit(lambda: job, pure=False)

    def map(self, tasks: Iterable[Any]) -> Iterator[Any]:
        from distributed import KilledWorker

        futures = (self._client.submit(_apply, self._job, task, pure=False) for task in tasks)
        try:
            yield from _in_order(futures, max(sum(self._client.nthreads().values()), 4))
        except (KilledWorker, CancelledError, OSError) as error:
            raise WorkerLost(f"the Dask cluster at {self._address} failed: {_one_line(error)}") from error

    def close(self) -> None:
        self._client.close()


def _in_order(futures: Iterable[Any], workers: int) -> Iterator[Any]:
    """The results of lazily submitted futures, with a bounded number in flight."""
    flying: deque[Any] = deque()
    for future in futures:
        flying.append(future)
        if len(flying) > QUEUED_PER_WORKER * workers:
            yield flying.popleft().result()
    while flying:
        yield flying.popleft().result()


def _one_line(error: BaseException) -> str:
    return " ".join(str(error).split()) or type(error).__name__


def _apply(job: Job, task: Any) -> Any:
    return job(task)


_this_workers_job: Job


def _become_worker(job: Job, parent: int) -> None:
    """Keep the job, leave Ctrl-C to the parent, and never outlive it."""
    global _this_workers_job
    _this_workers_job = job
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()


def _exit_with(parent: int) -> None:
    while os.name != "posix" or os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def _run_here(task: Any) -> Any:
    return _this_workers_job(task)
