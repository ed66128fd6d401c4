"""One writer at a time in an output folder."""

import errno
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from benchmarks.core.errors import InputError

_SECONDS_BETWEEN_TRIES = 0.05
_holders: set[tuple[int, Path]] = set()
"""Each thread of this process that holds a lock, with its folder. It may enter `locked` again."""

if sys.platform == "win32":
    import msvcrt

    def _open(folder: Path) -> int:
        # Windows cannot lock a folder, so the first byte of a file stands for it. The file is never deleted: a third
        # command could not open one whose deletion is pending, or would lock a new one beside the second's.
        return os.open(folder / ".tunnelcheck-lock", os.O_CREAT | os.O_RDWR)

    def _lock(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

    def _unlock(descriptor: int) -> None:
        # Closing alone would leave it to Windows to free the lock in its own time.
        msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)

else:
    import fcntl

    def _open(folder: Path) -> int:
        return os.open(folder, os.O_RDONLY)

    def _lock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def _unlock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_UN)


def _try_to_lock(descriptor: int) -> bool:
    """Take the lock, and return whether writing may start."""
    try:
        _lock(descriptor)
    except OSError as error:
        # Any other error is a file system without locks, where it is better to write than to refuse.
        return error.errno not in (errno.EAGAIN, errno.EACCES)
    return True


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for any other command to finish writing. The system frees the lock however its holder ends."""
    holder = threading.get_ident(), folder.resolve()
    if holder in _holders or not folder.is_dir():
        yield
        return
    try:
        descriptor = _open(folder)
    except OSError as error:
        raise InputError(f"cannot use {folder} as the output folder: {error.strerror}") from error
    try:
        if not _try_to_lock(descriptor):
            print(f"Waiting for another command to finish writing to {folder}", file=sys.stderr)
            while not _try_to_lock(descriptor):
                time.sleep(_SECONDS_BETWEEN_TRIES)
        _holders.add(holder)
        yield
    finally:
        _holders.discard(holder)
        # There is no lock to free after Ctrl-C during the wait, or on a file system without locks.
        with suppress(OSError):
            _unlock(descriptor)
        os.close(descriptor)
