"""The end of a search: so few nodes are left that all their cuts can be weighed together."""

from __future__ import annotations

from itertools import product

import numpy as np
from scipy.sparse import csr_array

from armfp._models.adjustable.contraction import ContractedNetwork
from armfp._models.search.state import Search


def weigh_every_cut(search: Search, contracted: ContractedNetwork) -> None:
    network = contracted.network
    tails, heads = network.merged_ends
    sides = np.array(list(product([False, True], repeat=len(network.nodes))))
    sides = sides[sides[:, network.sources[0]] & ~sides[:, network.sinks[0]]]
    cuts = csr_array(sides[:, tails] & ~sides[:, heads], dtype=float)

    suspects = np.flatnonzero(cuts @ contracted.robust < search.threshold)
    if len(suspects):
        losses = search.data.region.support_rows(-cuts[suspects] @ contracted.moves)
        held = cuts[suspects] @ contracted.nominal - losses
        contracted.offer(search, sides[suspects[held.argmin()]])
    search.raise_lower(search.upper)
