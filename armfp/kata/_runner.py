"""Grading one answer with pytest, in this process. It needs only the teaching layer."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import pytest

from armfp.kata import _plugin
from armfp.kata._alarm import Alarm
from armfp.kata._answer import Answer
from armfp.kata._catalogue import find
from armfp.kata._report import Outcome, Report, Status
from armfp.kata._source import seed_for

Listener = Callable[[int, Outcome | None], None]
"""Hears a task's number with None as the task starts, and with its outcome as it ends."""

_TEST_MODULE = "test_kata"
_ENVIRONMENT = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": "", "PYTEST_PLUGINS": ""}
_UNUSED_PLUGINS = (
    "cacheprovider debugging doctest faulthandler junitxml legacypath logging pastebin stepwise "
    "setuponly setupplan subtests "
    "terminal terminalprogress threadexception unittest unraisableexception"
)


def run_answer(name: str, source: str, *, seed: int | None = None) -> dict[str, Any]:
    """Grade the text of an answer to the kata `name`. It may be called any number of times.

    The report has `name`, `status`, `seed` and `tasks`. Each task has `number`, `title`, `status`
    ("todo", "failed" or "passed") and `message`, which is plain text for a fixed-width font.
    An endless loop is stopped only where the platform has timers, which a browser does not.
    """
    report = Report(find(name), source, seed_for(source) if seed is None else seed)
    run(report)
    return report.as_json()


def run(report: Report, *, alarm: Alarm | None = None, listen: Listener | None = None) -> None:
    """Run the pending tasks of a report against the kata's own copy of its tests."""
    folder = report.kata.folder
    session = _Session(report, alarm, listen or (lambda number, outcome: None))
    try:
        for module in report.kata.needs:
            import_module(module)
    except ImportError as error:
        session.give_up(f"This kata needs {error.name}, which is not installed here.")
        return
    arguments = [
        *(str(folder / f"{_TEST_MODULE}.py"), "-c", os.devnull, "--noconftest"),
        *("--rootdir", str(folder), "--confcutdir", str(folder), "--import-mode=importlib"),
        *("--capture=sys", "--assert=plain", f"--kata-seed={report.seed}"),
        *(f"-pno:{plugin}" for plugin in _UNUSED_PLUGINS.split()),
    ]
    with _clean_slate():
        pytest.main(arguments, plugins=[_plugin, session])
    session.give_up(session.fault)


@contextmanager
def _clean_slate() -> Iterator[None]:
    """Keep the user's pytest settings out, and one kata's tests from standing in for the next's."""
    before = {name: os.environ.get(name) for name in [*_ENVIRONMENT, "PYTEST_CURRENT_TEST"]}
    os.environ.update(_ENVIRONMENT)
    shadowed = sys.modules.pop(_TEST_MODULE, None)
    try:
        yield
    finally:
        sys.modules.pop(_TEST_MODULE, None)
        if shadowed:
            sys.modules[_TEST_MODULE] = shadowed
        for name, value in before.items():
            os.environ.pop(name, None)
            if value is not None:
                os.environ[name] = value


class _Session:
    """The pytest plugin that hands over the answer and takes down each task's outcome."""

    def __init__(self, report: Report, alarm: Alarm | None, listen: Listener) -> None:
        self.fault = "The run was interrupted before this task finished."
        self._report = report
        self._listen = listen
        self._answer = Answer(report.source, report.kata.filename, _alarm=alarm)
        self._numbers: dict[str, int] = {}

    def give_up(self, why: str) -> None:
        for number in self._report.pending:
            self._record(number, Outcome("failed", why))

    def pytest_configure(self, config: pytest.Config) -> None:
        config.stash[_plugin.ANSWER] = self._answer

    @pytest.hookimpl(tryfirst=True)
    def pytest_exception_interact(self, call: pytest.CallInfo[Any]) -> None:
        if call.when == "collect" and call.excinfo:
            error = call.excinfo.value.__cause__ or call.excinfo.value
            self.fault = f"The kata's tests cannot be loaded: {type(error).__name__}: {error}"

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        for item in items:
            if (mark := item.get_closest_marker("task")) and mark.args[0] in self._report.pending:
                self._numbers[item.nodeid] = mark.args[0]
        items[:] = [item for item in items if item.nodeid in self._numbers]

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._listen(self._numbers[nodeid], None)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.passed and report.when != "call":
            return
        number = self._numbers.pop(report.nodeid, None)
        # A parametrised test is several runs of one task, which passes only after the last.
        if number in self._report.pending and not (
            report.passed and number in self._numbers.values()
        ):
            failure: Status = "todo" if _plugin.is_todo(report) else "failed"
            status = "passed" if report.passed else failure
            inputs = self._answer._inputs.hexdigest()
            self._record(number, Outcome(status, str(report.longrepr or ""), inputs))

    def _record(self, number: int, outcome: Outcome) -> None:
        self._report.outcomes[number] = outcome
        self._listen(number, outcome)
