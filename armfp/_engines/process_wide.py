"""Settings that belong to the whole process, and that several threads may want at once."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager

Setting = Callable[[], AbstractContextManager[object]]


def process_wide(setting: Setting) -> Setting:
    """The same context, which the first thread to enter sets up and the last to leave undoes."""
    lock = threading.Lock()
    undoing = ExitStack()
    users = 0

    @contextmanager
    def shared() -> Iterator[None]:
        nonlocal users
        with lock:
            if users == 0:
                undoing.enter_context(setting())
            users += 1
        try:
            yield
        finally:
            with lock:
                users -= 1
                if users == 0:
                    undoing.close()

    return shared
