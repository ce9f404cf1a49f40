"""What is to be graded, and what came of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from armfp.kata._catalogue import Kata

Status = Literal["todo", "failed", "passed"]


@dataclass(frozen=True)
class Outcome:
    """How one task went. `inputs` is a digest of the calls that its test made."""

    status: Status
    message: str = ""
    inputs: str = ""


@dataclass
class Report:
    """One answer to one kata. Running it fills in the outcomes, task by task."""

    kata: Kata
    source: str
    seed: int
    outcomes: dict[int, Outcome] = field(default_factory=dict)

    @property
    def pending(self) -> list[int]:
        """The tasks that have no outcome yet."""
        return [number for number in self.kata.tasks if number not in self.outcomes]

    @property
    def passed(self) -> int:
        """How many tasks have passed."""
        return sum(outcome.status == "passed" for outcome in self.outcomes.values())

    @property
    def status(self) -> Status:
        if self.passed == len(self.kata.tasks):
            return "passed"
        return "todo" if all(o.status == "todo" for o in self.outcomes.values()) else "failed"

    def settle(self, status: Status, message: str) -> Report:
        """Give every pending task the same outcome."""
        self.outcomes.update(dict.fromkeys(self.pending, Outcome(status, message)))
        return self

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.kata.name,
            "status": self.status,
            "seed": self.seed,
            "tasks": [
                {
                    "number": number,
                    "title": self.kata.tasks[number],
                    "status": outcome.status,
                    "message": outcome.message,
                }
                for number, outcome in sorted(self.outcomes.items())
            ],
        }
