"""Keeping native solvers quiet.

HiGHS prints some messages with `printf` whatever its options say. They bypass `sys.stdout`, so they
would land in the middle of `--json`, or in a notebook's cell. Only the file descriptors catch them.
"""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from armfp._engines.process_wide import process_wide

_DESCRIPTORS = (1, 2)  # Standard output and standard error.


@process_wide
@contextmanager
def silenced() -> Iterator[None]:
    """Discard all that is written to standard output and standard error, by any thread."""
    originals = {}
    _flush_c_streams()
    try:
        # A process without a console has no such descriptors, and nothing to keep clean.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            for descriptor in _DESCRIPTORS:
                originals[descriptor] = os.dup(descriptor)
                os.dup2(nowhere.fileno(), descriptor)
        yield
    finally:
        _flush_c_streams()
        for descriptor, original in originals.items():
            os.dup2(original, descriptor)
            os.close(original)


def _flush_c_streams() -> None:
    """C keeps text for a pipe or a file in a buffer, and would write it out when Python exits."""
    with suppress(OSError, AttributeError):
        c_library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
        c_library.fflush(None)
