"""The armfp plugin for the set `polyhedral`."""

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_polyhedral._set import Polyhedral

    return [Polyhedral]
