"""Calls in child processes, where one that dies takes no other with it."""

import multiprocessing
import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from types import ModuleType
from typing import Any, TypeVar, cast

from benchmarks.core.errors import InputError
from benchmarks.core.job import Job, Result
from benchmarks.core.provenance import core_count
from benchmarks.running.worker import Crash, crash_of, perform, start_worker, unpack

Value = TypeVar("Value")

# Windows cannot wait on more pipes than this at once.
_MOST_WORKERS = 61 if sys.platform == "win32" else sys.maxsize
# Jobs fill the cores by themselves, so threads inside them would only compete.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS"), "1")
# glibc hands a solver's arrays back to the system after every job, and then pays for each page again: a sixth of
# the time of a small FEM job. Other systems ignore these.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**27)}


@contextmanager
def _child_environment() -> Iterator[None]:
    # PYTHONSAFEPATH keeps the user's folder, which may hold a fem.py or a random.py, off the child's import path.
    wanted = _ONE_THREAD | _KEEP_MEMORY | {"PYTHONSAFEPATH": "1"}
    added = {name: value for name, value in wanted.items() if name not in os.environ}
    os.environ.update(added)
    try:
        yield
    finally:
        for name in added:
            del os.environ[name]


@contextmanager
def _without_main() -> Iterator[None]:
    # A spawned child first runs the parent's script again. Jobs need nothing of it, so it needs no __main__ guard.
    main = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _serve(connection: Connection) -> None:
    """A worker's life: make each call that arrives and send back its outcome, until the pipe closes."""
    start_worker()
    with suppress(EOFError, OSError):
        while True:
            function, arguments = connection.recv()
            try:
                outcome = function(*arguments)
            except Exception as error:
                outcome = crash_of(error)
            connection.send(outcome)


class _Worker:
    """One child process. `ProcessPoolExecutor` would fail every pending call when a C assertion aborts one."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, child_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(child_end,), daemon=True)
        with _child_environment(), _without_main():
            self.process.start()
        child_end.close()

    def receive(self) -> Any:
        """The outcome of the call that it was sent, or a `Crash` if the process has died."""
        try:
            return self.connection.recv()
        except (EOFError, OSError):
            self.process.join()
            return Crash(f"its process ended with status {self.process.exitcode} (aborted, killed or out of memory)")

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def in_processes(
    function: Callable[..., Value], calls: Sequence[tuple[Any, ...]], workers: int | None = None
) -> Generator[tuple[int, Value | Crash]]:
    """Call `function(*arguments)` for each of `calls`, in order, and yield (index, outcome) as each ends."""
    # A worker is a child process already, and may not start its own.
    if multiprocessing.current_process().daemon:
        yield from in_this_process(function, calls)
        return
    waiting = deque(enumerate(calls))
    idle: list[_Worker] = []
    busy: dict[Any, tuple[int, _Worker]] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < min(workers or core_count(), _MOST_WORKERS):
                worker = idle.pop() if idle else _Worker()
                if not worker.process.is_alive():
                    worker.stop()
                    worker = _Worker()
                index, arguments = waiting.popleft()
                busy[worker.connection] = index, worker
                # A worker that has died since is reported when its answer is read.
                with suppress(OSError):
                    worker.connection.send((function, arguments))
            for connection in wait(list(busy)):
                index, worker = busy[connection]
                outcome = cast("Value | Crash", worker.receive())
                del busy[connection]
                idle.append(worker)
                yield index, outcome
    finally:
        for worker in [*idle, *(worker for _, worker in busy.values())]:
            worker.stop()


def in_this_process(
    function: Callable[..., Value], calls: Sequence[tuple[Any, ...]], workers: int | None = None
) -> Generator[tuple[int, Value | Crash]]:
    """The same as `in_processes`, for work too small to be worth starting one."""
    for index, arguments in enumerate(calls):
        try:
            yield index, function(*arguments)
        except Exception as error:
            yield index, crash_of(error)


def job_calls(jobs: Sequence[Job]) -> list[tuple[Any, ...]]:
    """The arguments of `perform` for each job."""
    return [(job.target, job.inputs, job.version) for job in jobs]


def result_of(outcome: bytes | Crash) -> Result:
    """A job's result, or its crash as an exception."""
    if isinstance(outcome, Crash):
        if outcome.bad_input:
            raise InputError(outcome.message)
        raise RuntimeError(outcome.trace or outcome.message)
    return unpack(outcome).result


def results_of(jobs: Sequence[Job], workers: int | None = None) -> list[Result]:
    """Run jobs in child processes without saving them. A crash is raised."""
    outcomes = dict(in_processes(perform, job_calls(jobs), workers))
    return [result_of(outcomes[index]) for index in range(len(jobs))]
