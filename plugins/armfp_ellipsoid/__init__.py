"""The armfp plugin for the set `ellipsoid`."""

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_ellipsoid._set import Ellipsoid

    return [Ellipsoid]
