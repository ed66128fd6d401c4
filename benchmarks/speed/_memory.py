"""A process's memory."""

import math
import re
import sys
from pathlib import Path


def peak_memory() -> float:
    """This process's peak resident memory in MB, or NaN on Windows."""
    # On Linux getrusage would count the parent's memory at the fork.
    status = Path("/proc/self/status")
    if status.exists() and (kibibytes := re.search(r"VmHWM:\s*(\d+)", status.read_text())):
        return int(kibibytes[1]) * 1024 / 1e6
    if sys.platform == "win32":
        return math.nan
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
