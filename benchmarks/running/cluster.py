"""The same jobs on a `dask.distributed` cluster."""

import sys
import time
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from typing import TYPE_CHECKING, Any

from benchmarks.core.errors import InputError
from benchmarks.core.sources import source_digest
from benchmarks.running.worker import Crash, crash_of, perform

if TYPE_CHECKING:
    from distributed import Client, Future

_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_WORKER_COUNTS = 2
_SECONDS_BETWEEN_POLLS = 0.02


def _perform_if_same_source(digest: str, *arguments: Any) -> bytes | Crash:
    # The result is saved under the client's version of the model, so it must come from that version.
    if source_digest() != digest:
        return Crash("the worker has another version of tunnelcheck than this machine; install the same on both")
    return perform(*arguments)


def _connect(address: str) -> "Client":
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('--scheduler needs dask.distributed: pip install ".[cluster]" in the source folder') from error
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler: no dask scheduler answers at {address} ({error})") from error


def _as_they_end(client: "Client", futures: Sequence["Future"], address: str) -> Iterator["Future"]:
    """Yield each future as it ends, and say so whenever the cluster has no workers: it would wait in silence."""
    from distributed import as_completed

    pending = as_completed(futures, loop=client.loop)
    had_workers = True
    next_count = 0.0
    while not pending.is_empty():
        if pending.has_ready():
            yield next(pending)
        elif client.status != "running":
            raise ConnectionError(f"the client is {client.status}")
        elif time.monotonic() < next_count:
            time.sleep(_SECONDS_BETWEEN_POLLS)
        else:
            has_workers = bool(client.nthreads())
            if had_workers and not has_workers:
                print(f"The scheduler has no workers; waiting for one: dask worker {address}", file=sys.stderr)
            had_workers = has_workers
            next_count = time.monotonic() + _SECONDS_BETWEEN_WORKER_COUNTS


def _outcome_of(future: "Future") -> bytes | Crash:
    """What the job gave, or why it failed. A job's own errors are caught on the worker, and come as a `Crash`."""
    try:
        return future.result()
    except (CancelledError, OSError):
        # We cancel nothing: dask does so when it loses the scheduler, which is no fault of this job.
        raise
    except Exception as error:
        return crash_of(error)


def on_cluster(address: str, calls: Sequence[tuple[Any, ...]]) -> Generator[tuple[int, bytes | Crash]]:
    """Yield (index, outcome) as each job ends. The scheduler reruns the jobs of a worker that dies.

    If the scheduler itself is lost, this raises `ConnectionError`.
    """
    unfinished = len(calls)
    with _connect(address) as client:
        try:
            indices = {
                client.submit(_perform_if_same_source, source_digest(), *arguments, pure=False, priority=-index): index
                for index, arguments in enumerate(calls)
            }
            for future in _as_they_end(client, list(indices), address):
                yield indices.pop(future), _outcome_of(future)
                future.release()
                unfinished -= 1
        except Exception as error:
            if client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise ConnectionError(
                f"the connection to the dask scheduler at {address} was lost, with {unfinished} of {len(calls)} jobs "
                "unfinished. Start the scheduler again, or leave out --scheduler to use this machine."
            ) from error
