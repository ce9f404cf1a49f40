"""Keeping numpy's and scipy's linear algebra to one thread.

Each of the two brings its own pool of threads, which spin while they wait for work. On the small
products of our searches, the pools take the cores from each other and cost several times the time.
"""

from contextlib import AbstractContextManager
from functools import cache

import scipy.linalg  # noqa: F401 (The controller finds only libraries that are already loaded.)
from threadpoolctl import ThreadpoolController

from armfp._engines.process_wide import process_wide


@process_wide
def single_threaded() -> AbstractContextManager[object]:
    return _controller().limit(limits=1, user_api="blas")


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()
