"""A few columns that rise too steeply against the slide must not take the whole body's result away.

A base's normal force grows without bound as its m_α falls to zero. A knoll over a slip surface that is given as a
depth has such bases. Flattening them takes away some of their hold, so it errs on the safe side.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..body.columns import Columns
from ..geometry.arrays import Array, dot
from ..places import near
from .hovland import base_resistance, independent

# Of the base's plan area, and of the weight. One knoll is a larger share of a section than of a body.
_FEW_COLUMNS, _FEW_SLICES = 0.02, 0.05
# A base is too steep if its m_α, over cos δ, would be below the first. It is flattened until that reaches the second.
_TOO_STEEP, _STEEP_ENOUGH = 0.3, 0.5
_FLATTENING, _MOST_FLATTENINGS = 0.7, 30


def eased(columns: Columns, azimuth: float | None) -> tuple[Columns, str] | None:
    """The columns with their few steep bases flattened, and a warning; None if they have none, or many."""
    resolved, bases = independent(columns, azimuth), columns.bases
    # Hovland's FS and the mean dip stand for the FS and the λ that could not be found.
    strength, drive = float(base_resistance(resolved)[1].sum()), float(resolved.driving.sum())
    if not (strength > 0 and drive > 0):
        return None
    mobilised = columns.tan_friction * drive / strength
    inclination = max(dot(columns.weight, resolved.sin_alpha) / dot(columns.weight, resolved.cos_alpha), 0.0)
    steep = _conditioning(resolved.tan_alpha, resolved.tan_across, mobilised, inclination) < _TOO_STEEP
    share = max(bases.area[steep].sum() / bases.area.sum(), columns.weight[steep].sum() / columns.total_weight)
    few = _FEW_COLUMNS if bases.section is None else _FEW_SLICES
    # Under a pond, the water's forces on a flattened base would no longer balance those on the ground.
    if not 0 < share <= few or np.any(columns.pond_weight * steep):
        return None
    kept = np.ones(len(columns))
    along, across, mobilised = resolved.tan_alpha[steep], resolved.tan_across[steep], mobilised[steep]
    for _ in range(_MOST_FLATTENINGS):
        still = _conditioning(along * kept[steep], across * kept[steep], mobilised, inclination) < _STEEP_ENOUGH
        kept[steep] *= np.where(still, _FLATTENING, 1.0)
    warning = (
        f"{int(steep.sum()):,} of the {len(columns):,} columns, {near(bases.points.x, bases.points.y, steep)}, rise "
        "too steeply for this method. Their bases were flattened, which lowers FS a little. If the slip surface "
        "is your own, smooth it there."
    )
    return replace(columns, bases=replace(bases, slope_x=bases.slope_x * kept, slope_y=bases.slope_y * kept)), warning


def _conditioning(tan_alpha: Array, tan_across: Array, mobilised: Array, inclination: float) -> Array:
    """m_α / cos δ, with the forces between rows level or at `inclination`, whichever gives less."""
    friction = mobilised * np.sqrt((1 + tan_alpha**2 + tan_across**2) / (1 + tan_alpha**2))
    return 1 + friction * tan_alpha + np.minimum(inclination * (tan_alpha - friction), 0.0)
