"""The added force E of the method of perturbations: a seismic push or an anchor's pull, against FS."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..body.forces import Forces
from ..body.tangents import Round, Settling
from ..errors import sure
from ..geometry.arrays import Array
from ..methods.on_curves import EXACT
from ..methods.perturbations import System
from ..methods.resolved import Resolved
from ..methods.result import Options, Result
from ..site.description import Site
from ..site.strength.model import Envelope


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

    def on_lines(fs: float, lines: Envelope) -> tuple[float | None, Round | None]:
        system = at_rest
        if (result.mobilised and own_fs) or columns.strength.curves:
            # The result's columns carry these forces divided by its own FS.
            more = result.mobilised.scaled(1 / fs - 1 / own_fs) if result.mobilised and own_fs else Forces.none()
            system = System(Resolved(replace(columns.on_lines(lines), loads=columns.loads + more), azimuth), options)
        found = system.added_force(fs, angle, point)
        if found is None or not columns.strength.curves:
            return None if found is None else found[0], None
        return found[0], Round(np.asarray(fs), system.effective_force(found[1]) / columns.bases.true_area)

    def force_for(fs: float) -> float | None:
        settling = Settling(columns.strength, columns.bases.true_area, partial(on_lines, fs))
        return settling.run(Envelope(columns.cohesion, columns.tan_friction), EXACT)[0]

    azimuth = sure(result.azimuth)
    at_rest = System(Resolved(columns, azimuth), options)
    fs = np.union1d(np.linspace(0.8 * min(own_fs, 1.0), 1.25 * max(own_fs, 1.2), 20), [1.0, own_fs])
    return AddedForce(point, angle, fs, np.array([force_for(each) for each in fs], dtype=float), force_for(1.0))
