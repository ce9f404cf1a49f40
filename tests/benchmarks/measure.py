"""Timing one contestant in a process of its own, so that its peak memory is its own."""

import multiprocessing
import os
import resource
import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import contestants
from networks import grid

PATIENCE = 40
_SECONDS_OF_REPEATS = 6


@dataclass
class Measured:
    """`value` is None if there was no answer; `flow_seconds` is the time inside OR-Tools."""

    value: float | None
    seconds: float
    megabytes: float = 0
    flow_seconds: float = 0


def measure(contestant, subject, *settings, repeats=5, patience=PATIENCE):
    """The median of a few runs, after a warm-up on a tiny network that does the imports.

    `contestant(subject, *settings)` returns the call to time. `patience` is in seconds.
    """
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        work = pool.apply_async(_runs, (contestant, subject, settings, repeats))
        try:
            return work.get(patience + _SECONDS_OF_REPEATS)
        except (multiprocessing.TimeoutError, MemoryError):
            return Measured(None, patience)


def measure_by_turns(racers, nets, *settings, repeats):
    """Each racer's runs on the networks. Taking turns, they meet the machine in the same state."""
    runs = {racer: [] for racer in racers}
    for net in nets:
        for racer in racers:
            runs[racer].append(measure(racer, net, *settings, repeats=repeats, patience=60))
    return runs


def measure_from_dimacs(net, *settings):
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "grid.max"
        net.write_dimacs(file)
        return measure(contestants.armfp_file, file, *settings)


def _runs(contestant, subject, settings, repeats):
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # ECOS prints its log whatever it is told.
    warm_up = contestants.armfp_arrays if isinstance(subject, Path) else contestant
    warm_up(grid(36), *settings)()
    inside = _time_max_flow() if "armfp" in contestant.__name__ else []
    runs = []
    while len(runs) < repeats and sum(seconds for seconds, _ in runs) < _SECONDS_OF_REPEATS:
        call = contestant(subject, *settings)
        inside.clear()
        start = time.perf_counter()
        value = call()
        runs.append((time.perf_counter() - start, sum(inside)))
    seconds, flow_seconds = statistics.median_low(runs)
    return Measured(float(value), seconds, _peak_megabytes(), flow_seconds)


def _peak_megabytes():
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    # Linux's ru_maxrss would count the parent's memory too.
    status = Path("/proc/self/status").read_text(encoding="ascii")
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def _time_max_flow():
    from armfp._engines.flow import scaled

    solve, spells = scaled.integer_flow, []

    def timed(*arguments):
        start = time.perf_counter()
        answer = solve(*arguments)
        spells.append(time.perf_counter() - start)
        return answer

    scaled.integer_flow = timed
    return spells
