"""The plugin contract.

A plugin is a module, or any object, with functions marked `@armfp.hookimpl`. armfp finds installed
plugins through the entry-point group `armfp`. Only `armfp_uncertainty_sets` is needed for a new
set: the core derives all else from the set's constraints, and checks the rest against them.

An implementation may leave out arguments that it does not use. It must not give them defaults.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from collections.abc import Iterable
    from pathlib import Path

    from armfp.plugin import UncertaintySet

__all__ = ["hookimpl"]

hookimpl = pluggy.HookimplMarker("armfp")
_hookspec = pluggy.HookspecMarker("armfp")


@_hookspec
def armfp_uncertainty_sets() -> Iterable[type[UncertaintySet]] | None:
    """Return the subclasses of `armfp.plugin.UncertaintySet` that this plugin adds.

    Called once, when a set is first looked up. `None` adds no set. A name that is already taken
    stays with its first owner, and the later plugin is reported. Import the classes inside this
    function, so that commands which need no set do not wait for sympy.
    """


@_hookspec
def armfp_exercises() -> Iterable[Path] | None:
    """Return the folders of the katas that come with this plugin, one folder for each kata.

    Called whenever the course is listed. The katas follow the bundled ones, in the order given.
    `None` adds no kata.
    """
