"""The Markdown tables that the parts print."""

import math
import sys


def table(*header):
    """Print a table's header, and return the function that prints a row."""
    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    return lambda *cells: print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def cost(measured):
    if measured.value is None:
        return f"no answer in {measured.seconds:g} s"
    return f"{measured.seconds:.3g} s, {measured.megabytes:.0f} MB"


def speed_up(ours, theirs):
    """The peer's time over armfp's. The run stops if their values differ."""
    if ours.value is None:
        sys.exit(f"armfp gave no answer in {ours.seconds:g} s.")
    if theirs.value is not None and not math.isclose(ours.value, theirs.value, rel_tol=1e-5):
        sys.exit(f"The values differ: armfp gives {ours.value}, and its peer {theirs.value}.")
    ratio = theirs.seconds / ours.seconds
    decimals = 2 if ratio < 1 else int(ratio < 10)
    return f"{'over ' * (theirs.value is None)}{ratio:.{decimals}f}"


def costs(runs):
    """The range of the times of several runs, and the most memory."""
    if len(runs) == 1 or any(run.value is None for run in runs):
        return cost(max(runs, key=lambda run: run.seconds))
    seconds = [run.seconds for run in runs]
    megabytes = max(run.megabytes for run in runs)
    return f"{min(seconds):.3g} to {max(seconds):.3g} s, {megabytes:.0f} MB"


def race_table():
    """A table of works that are run with several seeds. Returns the function that prints a work.

    That takes our runs, and the runs of each peer, which may have tried the first seeds alone.
    """
    row = table("Work", "armfp", "Peer", "Its cost", "Speed-up, by seed")

    def print_work(work, ours, runs_of_peers):
        if any(run.value is None for run in ours):
            sys.exit(f"armfp gave no answer on: {work}.")
        cells = [work, costs(ours)]
        if not runs_of_peers:
            row(*cells, "", "", "")
        for peer, theirs in runs_of_peers.items():
            row(*cells, peer.__name__, costs(theirs), ", ".join(map(speed_up, ours, theirs)))
            cells = ["", ""]

    return print_work
