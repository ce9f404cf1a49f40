"""The armfp plugin for the set `conic`."""

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_conic._set import Conic

    return [Conic]
