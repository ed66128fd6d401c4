"""What `results.json` says of each job."""

import json

from benchmarks.core.job import Job, as_json
from benchmarks.core.provenance import machine, package_versions
from benchmarks.core.results import JobRecord
from benchmarks.running.worker import Crash, Finished


def record_of(name: str, job: Job, ended: Finished | Crash) -> JobRecord:
    """A job's inputs, whether it was reused, and what computed it."""
    inputs = json.loads(json.dumps(job.inputs, default=as_json))
    record = JobRecord(name=name, key=job.key, inputs=inputs, version=job.version)
    if isinstance(ended, Crash):
        return record
    is_from_elsewhere = ended.environment != {"machine": machine(), "packages": package_versions()}
    ending = {
        "seconds": ended.seconds,
        "environment": ended.environment if is_from_elsewhere else None,
        "reused": ended.reused,
        "by_version": job.sources is None,
        "packages": ended.environment["packages"] if ended.reused else None,
    }
    return record.model_copy(update=ending)
