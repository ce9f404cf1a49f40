"""What every command shares for printing: consoles, JSON, and the exit statuses.

Users' text stays text: markup is off, and control characters are shown as escapes.
"""

from __future__ import annotations

import json
import sys
from enum import IntEnum
from typing import TYPE_CHECKING, Annotated

import typer

from armfp._text import visible

if TYPE_CHECKING:
    from rich.console import Console

Json = Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")]


class Status(IntEnum):
    """The exit statuses, other than 0 for done."""

    FAILED = 1
    BAD_INPUT = 2
    UNDECIDED = 3


def console(*, stderr: bool = False) -> Console:
    """A rich console that reads no markup in what it prints."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def print_json(data: object) -> None:
    """Print strict JSON, in ASCII so that it survives any console."""
    print(json.dumps(data, indent=2, allow_nan=False))


def print_error(message: str) -> None:
    print("\n".join(map(visible, message.split("\n"))), file=sys.stderr)
