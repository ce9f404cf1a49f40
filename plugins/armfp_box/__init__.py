"""The armfp plugin for the set `box`."""

from typing import Any

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_box._set import Box

    return [Box]


@armfp.hookimpl
def armfp_derive_counterpart(uncertainty: Any, v: Any) -> Any:
    from armfp_box._proof import steps

    return steps(uncertainty, v)


@armfp.hookimpl
def armfp_certify_support(p: Any) -> Any:
    from armfp_box._proof import certificate

    return certificate(p)
