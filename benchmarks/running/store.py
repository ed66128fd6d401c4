"""Jobs run once: each is saved as it finishes, and found again by its key."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from benchmarks.core.job import Job
from benchmarks.core.provenance import core_count
from benchmarks.core.sources import read_sources_again
from benchmarks.files.output import write_atomically
from benchmarks.running import pool
from benchmarks.running.cluster import on_cluster
from benchmarks.running.progress import progress
from benchmarks.running.worker import Crash, Finished, perform, unpack, unpack_saved


def job_path(folder: Path, job: Job) -> Path:
    """Where a job is saved. Short jobs go stale at every change of source, so they are kept apart."""
    return folder / ("jobs" if job.version else "jobs/short") / f"{job.key}.json.gz"


def load_job(folder: Path, job: Job) -> Finished | None:
    """The saved job, if it is there and whole, and may stand for this one."""
    path = job_path(folder, job)
    try:
        saved = unpack_saved(path.read_bytes(), job)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        print(f"{path} cannot be read ({error.strerror}), so that job runs again", file=sys.stderr)
        return None
    if saved is None:
        print(f"{path} is damaged or holds something else, so that job runs again", file=sys.stderr)
        return None
    if libraries := _other_libraries(saved, job):
        print(f"{path} was computed with {', '.join(libraries)}, so that job runs again", file=sys.stderr)
        return None
    return replace(saved, reused=True)


def _other_libraries(saved: Finished, job: Job) -> list[str]:
    """The key holds the versions of this machine's libraries, and a cluster's worker may have had others."""
    used = saved.environment["packages"]
    needed = job.sources.libraries if job.sources else {}
    return [f"{name} {used[name]}" for name in needed if name in used and used[name] != needed[name]]


def _load_jobs(folder: Path, jobs: Mapping[str, Job]) -> dict[str, Finished]:
    """Those of the jobs that need not run again, by their keys."""
    saved = {key: finished for key, job in jobs.items() if (finished := load_job(folder, job))}
    if saved:
        print(f"{len(saved)} of {len(jobs)} jobs are already saved in {folder / 'jobs'}", file=sys.stderr)
    _say_if_outdated(folder, [job for key, job in jobs.items() if key not in saved])
    return saved


def _say_if_outdated(folder: Path, pending: Sequence[Job]) -> None:
    """Nobody should wonder why hours of saved work are being repeated."""
    keys = [path.name.removesuffix(".json.gz") for path in folder.glob("jobs/*.json.gz")]
    saved_stems = {"-".join(key.split("-")[:2]) for key in keys}
    outdated = [job for job in pending if job.stem in saved_stems and not job_path(folder, job).exists()]
    if outdated:
        print(
            f"{len(outdated)} saved jobs may come from another source of their model or other libraries, "
            f"so they run again; the earlier results stay in {folder / 'jobs'}",
            file=sys.stderr,
        )


def run_jobs(
    jobs: Iterable[Job], folder: Path | None, *, workers: int | None = None, scheduler: str | None = None
) -> dict[str, Finished | Crash]:
    """The outcome of each job by its key, running only those that `folder` does not hold yet. None saves nothing."""
    if folder:
        read_sources_again()
    distinct = {job.key: job for job in jobs}
    outcomes: dict[str, Finished | Crash] = {}
    if folder:
        outcomes.update(_load_jobs(folder, distinct))
    # Longest first, so that no core is left with a long job at the end.
    pending = sorted((job for key, job in distinct.items() if key not in outcomes), key=lambda job: -job.seconds)
    calls = pool.job_calls(pending)
    arrivals = on_cluster(scheduler, calls) if scheduler and calls else pool.in_processes(perform, calls, workers)
    with closing(arrivals), progress("jobs", [job.seconds for job in pending], workers or core_count()) as finish:
        for index, outcome in arrivals:
            job = pending[index]
            if isinstance(outcome, Crash):
                outcomes[job.key] = outcome
            else:
                if folder:
                    write_atomically(job_path(folder, job), outcome)
                outcomes[job.key] = unpack(outcome)
            finish(index)
    return outcomes
