"""A time limit that interrupts Python code on any system, in any thread, with no signals."""

import inspect
import sys
import threading
import time
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

Answer = TypeVar("Answer")
_RETRY_SECONDS = 0.05


class OutOfTime(BaseException):
    """Not an Exception, so that no `except Exception` in sympy or a plugin swallows it."""


def apology(seconds: float | None) -> str:
    return f"The check ran past its time limit of {seconds:g} s. Raise it with --time-limit."


def within(seconds: float | None, work: Callable[[], Answer]) -> Answer:
    """Do the work in this thread, or raise OutOfTime."""
    if seconds is None or seconds > threading.TIMEOUT_MAX:
        return work()
    if sys.platform in ("emscripten", "wasi") or sys.implementation.name != "cpython":
        return _watched_from_within(seconds, work)
    return _watched_by_a_thread(seconds, work)


def _watched_by_a_thread(seconds: float, work: Callable[[], Answer]) -> Answer:
    """A second thread sleeps, and then has the interpreter raise the exception in this one."""
    import ctypes

    raise_in = ctypes.pythonapi.PyThreadState_SetAsyncExc
    worker, finished, turn = threading.get_ident(), threading.Event(), threading.Lock()
    working = True

    def watch() -> None:
        pause = seconds
        while not finished.wait(pause) and working:
            pause = _RETRY_SECONDS
            with turn:
                if working and not _is_importing(sys._current_frames().get(worker), caller):
                    raise_in(ctypes.c_ulong(worker), ctypes.py_object(OutOfTime))

    caller = sys._getframe()
    watcher = threading.Thread(target=watch, daemon=True)
    try:
        watcher.start()
        return work()
    finally:
        working = False
        try:
            with turn:  # An exception already on its way arrives by the end of this block.
                time.monotonic()
        finally:
            finished.set()


def _watched_from_within(seconds: float, work: Callable[[], Answer]) -> Answer:
    """Where there are no threads, look at the clock whenever a function is called."""
    deadline, before, caller = time.monotonic() + seconds, sys.getprofile(), sys._getframe()

    def look(frame: FrameType, event: str, _: object) -> None:
        if event.endswith("call") and time.monotonic() > deadline:
            # An exception in a generator that is being closed would be lost, and the watch too.
            closing = event == "call" and frame.f_code.co_flags & inspect.CO_GENERATOR
            if frame is not caller and not closing and not _is_importing(frame, caller):
                raise OutOfTime

    sys.setprofile(look)
    try:
        return work()
    finally:
        sys.setprofile(before)


def _is_importing(frame: FrameType | None, caller: FrameType) -> bool:
    """Whether the work is inside an import, which an interruption would leave half done."""
    while frame is not None and frame is not caller:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
        frame = frame.f_back
    return False
