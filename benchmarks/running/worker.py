"""What happens inside a worker process, here or on a cluster."""

import base64
import ctypes
import gc
import gzip
import hashlib
import json
import multiprocessing
import os
import pkgutil
import signal
import sys
import threading
import time
import traceback
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from benchmarks.core.errors import InputError
from benchmarks.core.job import Job, Result, as_json
from benchmarks.core.provenance import machine, package_versions

_FORMAT_VERSION = 1
_SET_PARENT_DEATH_SIGNAL = 1
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


@dataclass(frozen=True)
class Crash:
    """Why a job gave no result."""

    message: str
    trace: str = ""
    bad_input: bool = False


@dataclass(frozen=True)
class Finished:
    """A job's result, and where and how fast it was computed."""

    result: Result
    seconds: float
    environment: Mapping[str, Any]
    reused: bool = False


def crash_of(error: BaseException) -> Crash:
    """Describe an exception in a form that can cross between processes."""
    if isinstance(error, InputError):
        return Crash(str(error), bad_input=True)
    return Crash(f"{type(error).__name__}: {error}", "".join(traceback.format_exception(error)))


def _compact(value: Any) -> bytes:
    return json.dumps(value, default=as_json, separators=(",", ":")).encode()


def _digest(result: Any, files: Any) -> str:
    return hashlib.sha256(_compact([result, files])).hexdigest()[:16]


def perform(target: str, inputs: Mapping[str, Any], version: str | None) -> bytes | Crash:
    """Run one job and pack it as it will be saved, so that fresh and saved results are read the same way."""
    try:
        function = pkgutil.resolve_name(target)
        start = time.perf_counter()
        result = dict(function(**inputs))
        seconds = time.perf_counter() - start
        files = {name: base64.b64encode(content).decode() for name, content in result.pop("files", {}).items()}
        saved = {
            "format_version": _FORMAT_VERSION,
            "function": target,
            "inputs": inputs,
            "version": version,
            "seconds": round(seconds, 3),
            "environment": {"machine": machine(), "packages": package_versions()},
            "result": result,
            "files": files,
            "digest": _digest(result, files),
        }
        return gzip.compress(_compact(saved), 6, mtime=0)
    except (Exception, SystemExit) as error:
        return crash_of(error)


def _finished(saved: Mapping[str, Any]) -> Finished:
    result = dict(saved["result"])
    if saved["files"]:
        result["files"] = {name: base64.b64decode(content) for name, content in saved["files"].items()}
    return Finished(result, saved["seconds"], saved["environment"])


def unpack(packed: bytes) -> Finished:
    """Read what `perform` packed."""
    return _finished(json.loads(gzip.decompress(packed)))


def unpack_saved(packed: bytes, job: Job) -> Finished | None:
    """Read a file that should hold this job's result. None if it is damaged, or is not that job's."""
    try:
        saved = json.loads(gzip.decompress(packed))
        return _finished(saved) if _is_of_job(saved, job) and _is_whole(saved) else None
    except (OSError, EOFError, zlib.error, RecursionError, ValueError, LookupError, TypeError, AttributeError):
        # Not gzip, not JSON, or not laid out as `perform` does it.
        return None


def _is_of_job(saved: Mapping[str, Any], job: Job) -> bool:
    # As in the key, the function may have moved to another module and the inputs may stand in any order.
    inputs = json.loads(_compact(job.inputs))
    return (
        saved["format_version"] == _FORMAT_VERSION
        and saved["function"].replace(":", ".").endswith(f".{job.function.__name__}")
        and saved["version"] == job.version
        and json.dumps(saved["inputs"], sort_keys=True) == json.dumps(inputs, sort_keys=True)
    )


def _is_whole(saved: Mapping[str, Any]) -> bool:
    versions = saved["environment"]["packages"].values()
    if not isinstance(saved["seconds"], int | float) or not all(isinstance(version, str) for version in versions):
        return False
    if "digest" in saved:
        return saved["digest"] == _digest(saved["result"], saved["files"])
    # The first two releases saved no digest.
    return isinstance(saved["result"], dict) and bool(saved["result"])


def start_worker() -> None:
    """Leave Ctrl-C and standard output to the parent, and end when the parent ends, however it does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)
    # Looking for garbage as often as Python does by default slows the imports and the drawing.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if sys.platform == "linux":
        # The thread below cannot run while a solver holds the interpreter's lock; the kernel can.
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)
