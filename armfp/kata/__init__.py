"""What a kata's tests are written with.

This module is also the pytest plugin (`-p armfp.kata`) that gives those tests two fixtures:
`answer`, the student's file, and `rng`, a seeded `random.Random`.
"""

from collections.abc import Callable
from typing import TypeVar

from armfp.kata._answer import Answer
from armfp.kata._call import Call, close
from armfp.kata._network import Network

__all__ = ["Answer", "Call", "Network", "close", "task"]

pytest_plugins = ["armfp.kata._plugin"]

_Test = TypeVar("_Test", bound=Callable[..., None])


def task(number: int, title: str) -> Callable[[_Test], _Test]:
    """Mark the test of one task. Write both arguments as literals: they are read from the file."""
    import pytest

    return pytest.mark.task(number, title)
