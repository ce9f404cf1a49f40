"""How large an input may be."""

from armfp._errors import InputError

MOST_BYTES = 256 * 2**20
MOST_ARCS = 5_000_000
MOST_NODES = 2 * MOST_ARCS
MOST_NESTING = 32
MOST_EXACT_ROWS = 10_000
"""A column up to this long holds exact numbers. A longer one is a numpy array."""


def limit_arcs(count: int) -> None:
    if count > MOST_ARCS:
        raise InputError(
            f"the network is too large: it has more arcs than the limit of {MOST_ARCS:,} "
            "(an undirected edge counts as two). Use a part of it."
        )


def limit_nodes(count: int) -> None:
    if count > MOST_NODES:
        raise InputError(
            f"the network is too large: it has more nodes than the limit of {MOST_NODES:,}. "
            "Use a part of it."
        )


def too_many_bytes() -> InputError:
    return InputError(
        f"it is too large: the limit is {MOST_BYTES >> 20} MB. Remove the columns or attributes "
        "that are not needed, or use a part of the network."
    )


def too_deep() -> InputError:
    return InputError(
        f"it is nested too deeply: the limit is {MOST_NESTING} levels. Check its brackets."
    )
