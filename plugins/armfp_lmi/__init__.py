"""The armfp plugin for the set `lmi`."""

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_lmi._set import Lmi

    return [Lmi]
