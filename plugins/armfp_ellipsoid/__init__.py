"""The armfp plugin for the set `ellipsoid`."""

from typing import Any

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_ellipsoid._set import Ellipsoid

    return [Ellipsoid]


@armfp.hookimpl
def armfp_derive_counterpart(uncertainty: Any, v: Any) -> Any:
    from armfp_ellipsoid._proof import steps

    return steps(uncertainty, v)


@armfp.hookimpl
def armfp_certify_support(p: Any, zeta: Any) -> Any:
    from armfp_ellipsoid._proof import certificate

    return certificate(p, zeta)
