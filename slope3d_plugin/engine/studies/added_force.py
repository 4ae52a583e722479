"""The added force E of the method of perturbations: a seismic push or an anchor's pull, against FS."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..errors import sure
from ..geometry.arrays import Array
from ..methods.perturbations import System
from ..methods.resolved import Resolved
from ..methods.result import Options, Result
from ..site.description import Site


@dataclass(frozen=True, eq=False)
class AddedForce:
    """`force` (kN) gives each `fs`, and `critical` gives FS = 1. NaN or None where the base would be in tension."""

    point: Array
    angle: float
    fs: Array
    force: Array
    critical: float | None

    def warnings(self) -> list[str]:
        if self.critical is None:
            return ["No force E at this inclination gives FS = 1 with the base in compression."]
        return []


def added_force(site: Site, result: Result, options: Options, angle: float) -> AddedForce:
    """E acts on the ground above the centre of gravity, so that it can be applied as a load and checked."""
    columns, own_fs = sure(result.columns), sure(result.fs)
    centre = columns.centre
    point = np.append(centre[:2], np.nan_to_num(site.ground(centre[:1], centre[1:2]), nan=centre[2]))

    def force_for(fs: float) -> float | None:
        loads = columns.loads
        if result.mobilised and own_fs:
            # The result's columns carry these forces divided by its own FS.
            loads = loads + result.mobilised.scaled(1 / fs - 1 / own_fs)
            return System(Resolved(replace(columns, loads=loads), system.resolved.azimuth), options).added_force(
                fs, angle, point
            )
        return system.added_force(fs, angle, point)

    system = System(Resolved(columns, sure(result.azimuth)), options)
    fs = np.union1d(np.linspace(0.8 * min(own_fs, 1.0), 1.25 * max(own_fs, 1.2), 20), [1.0, own_fs])
    return AddedForce(point, angle, fs, np.array([force_for(each) for each in fs], dtype=float), force_for(1.0))
