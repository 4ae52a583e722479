"""From cut bodies to their direction and FS. The equations are those of `methods`, on a batch."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...body.trial_columns import TrialColumns
from ...errors import sure
from ...geometry.arrays import TINY, Array, row_dot
from ...geometry.shares import negative_share
from ...methods import METHODS
from ...methods.batch import Batch, Pulled, Push
from ...methods.running import solve_stages
from ...site.contacts import CONTACT, SlipContacts, lies_on
from ...site.soil_profiles import SoilProfiles
from ...site.strength.bedding import Normal
from .cut import Cut, by_point
from .heading import GroundForces, pushed_heading
from .rim import rim_slopes
from .trial_caps import TrialCaps
from .trial_cracks import TrialCracks
from .trials import F32, Trials

# An ellipsoid turns about its own axis, so it must face the way that it is driven: the cosine of 8°.
_FACING = 0.99
_LEVEL, _UNDRIVEN = 0.002, 99.0  # the ground's relief over the body's depth; and the FS that maps are capped at


def analysed(cut: Cut, chosen: Array, method: str) -> Trials:
    """The chosen trials, with their FS, direction, volume and depth, and with each anchor in its body's middle."""
    trials, area, index = cut.trials[chosen], cut.area[chosen], by_point(cut.lattice.index[chosen])
    slope_x, slope_y, secant = _base_slopes(cut, chosen, trials, index)
    soil, base = cut.patch.soil.take(index), cut.base[chosen]
    normal = Normal(slope_x, -slope_y) if soil.site.has_bedding else None
    columns = TrialColumns(_contacts(cut, chosen, soil, secant).sheared(soil, base, normal), area, secant)
    stages = [(each, _ground_forces(cut, chosen, trials, each, index)) for each in columns.in_stages()]
    columns, forces = stages[-1]
    heading = pushed_heading(columns, slope_x, slope_y, forces)

    east, south = heading[:, :1], heading[:, 1:]
    tan_alpha = slope_x * -east
    tan_alpha -= slope_y * south
    anchor, spherical = _middle(cut, chosen, trials, columns), trials.aspect == 1
    admissible, cracks, pulled = spherical | ((heading * trials.heading).sum(axis=1) > _FACING), None, None
    if soil.site.crack_depth:
        cracks = TrialCracks(cut, chosen, trials, heading, soil.site.crack_depth)
        admissible = admissible & cracks.is_deep
    in_cracks = [None if cracks is None else _cracked(cut, each, cracks) for each, _ in stages]
    if (supports := cut.patch.supports) is not None:
        caps = TrialCaps(cut, chosen, trials, columns, heading, tan_alpha)
        pulled = Pulled.of(supports.forces(caps, independent=METHODS[method].independent), columns, caps.station)
    batches = [
        Batch(each, tan_alpha, trials.centre[:, 2:], *_down_and_along(on_ground, east, south), pulled, in_crack)
        for (each, on_ground), in_crack in zip(stages, in_cracks)
    ]
    fs = solve_stages(batches, method).fs
    if cut.on_floor is not None and not (soil.site.kh or forces or pulled or cracks):
        fs = np.where(_is_level(cut, chosen, soil, anchor), np.maximum(fs, _UNDRIVEN), fs)
    return replace(
        trials,
        fs=np.where(admissible, fs, np.inf).astype(F32),
        heading=np.where(spherical[:, None], heading, trials.heading).astype(F32),
        anchor=anchor,
        volume=cut.volume[chosen],
        floored=cut.floored[chosen],
        depth=(cut.depth[chosen] * (area > 0)).max(axis=1),
    )


def _is_level(cut: Cut, chosen: Array, soil: SoilProfiles, middle: Array) -> Array:
    """Nothing drives a body on level ground, but a lattice's rim can seem to."""
    return row_dot(cut.area[chosen], np.abs(soil.ground - middle[:, 2:])) < _LEVEL * cut.volume[chosen]


def _cracked(cut: Cut, columns: TrialColumns, cracks: TrialCracks) -> Push:
    """Cut the heads off, and give the water's push on what is left."""
    columns.area = columns.area * cracks.kept
    return Push(*columns.push_on_crack(cut.patch.soil.take(cracks.index), cracks.foot, cracks.width))


def _down_and_along(forces: GroundForces | None, east: Array, south: Array) -> tuple[Array | None, Array | None]:
    return (None, None) if forces is None else (forces.down, forces.first * east + forces.second * south)


def _base_slopes(cut: Cut, chosen: Array, trials: Trials, index: Array) -> tuple[Array, Array, Array]:
    """The rise of the slip surface to the east and to the south, and its true area over its plan area."""
    inverse_drop = np.reciprocal(cut.drop[chosen])
    slope_x, slope_y = cut.east[chosen] * inverse_drop, cut.south[chosen] * inverse_drop
    if not trials.all_spheres:
        east, south = trials.heading[:, 0, None, None], trials.heading[:, 1, None, None]
        steeper_across = (1 / trials.aspect**2 - 1)[:, None, None] * (slope_y * east - slope_x * south)
        slope_x, slope_y = slope_x - steeper_across * south, slope_y + steeper_across * east
    slope_x, slope_y, floor = by_point(slope_x), by_point(slope_y), cut.patch.floor
    if floor is None or cut.on_floor is None:
        return slope_x, slope_y, _secant(slope_x, slope_y)
    floor_x, floor_y, on_floor = floor.slope_x.take(index), floor.slope_y.take(index), cut.on_floor
    rim_x, rim_y = rim_slopes((slope_x - floor_x, slope_y - floor_y), on_floor.fall[chosen], cut.lattice.widths(chosen))
    secant, on_rim = _secant(floor_x + rim_x, floor_y + rim_y), 1 - on_floor.weight[chosen]
    secant += on_floor.area[chosen] * (_secant(floor_x, floor_y) - secant)
    return floor_x + on_rim * rim_x, floor_y + on_rim * rim_y, secant


def _secant(slope_x: Array, slope_y: Array) -> Array:
    return np.sqrt(1 + slope_x * slope_x + slope_y * slope_y)


def _contacts(cut: Cut, chosen: Array, soil: SoilProfiles, secant: Array) -> SlipContacts:
    """A curved surface crosses or touches contacts. Only a floor can make it follow one."""
    base = cut.base[chosen]
    lattices = (len(base), cut.lattice.size, cut.lattice.size)
    below = [by_point(negative_share((base - bottom).reshape(lattices))) for bottom in soil.bottoms]
    if cut.on_floor is None or not soil.boundaries:
        return SlipContacts(None, below)
    floor, index, on_floor = sure(cut.patch.floor), by_point(cut.lattice.index[chosen]), cut.on_floor.area[chosen]
    floor_z = floor.z.take(index)
    # A point that lies mostly on the floor follows it, though its mean depth is less.
    reach = np.where(on_floor > 0.5, CONTACT + np.abs(base - floor_z) / np.maximum(soil.ground - base, TINY), 0)
    contacts = SlipContacts.following(soil, base, [reach] * len(soil.boundaries), below)
    if soil.weak is None:
        return contacts
    # The rim is steep, so it has more of a point's true area than of its plan.
    true_share = on_floor * _secant(floor.slope_x.take(index), floor.slope_y.take(index)) / secant
    return contacts._replace(on_weak=true_share * lies_on(soil, floor_z, soil.weak))


def _ground_forces(cut: Cut, chosen: Array, trials: Trials, columns: TrialColumns, index: Array) -> GroundForces | None:
    ground, loads, forces = cut.patch.ponded_ground, cut.patch.loads, None
    if ground is not None:
        forces = GroundForces(columns.pond * ground.slope_x[index], columns.pond * ground.slope_y[index], columns.pond)
    if loads is not None:
        carried = loads.on(trials, cut.lattice.rows[chosen], cut.lattice.cols[chosen], columns.area)
        columns.carry(carried[2])
        forces = GroundForces(*(carried if forces is None else map(np.add, forces, carried)))
    return forces


def _middle(cut: Cut, chosen: Array, trials: Trials, columns: TrialColumns) -> Array:
    """The centre of each body's plan area, at the mean level of its ground."""
    area, whole = columns.area.reshape(trials.mask.shape), columns.area.sum(axis=1)
    east = row_dot(area.sum(axis=1), cut.east[chosen, 0]) / whole
    south = row_dot(area.sum(axis=2), cut.south[chosen, :, 0]) / whole
    level = columns.total(columns.soil.ground) / whole
    return np.column_stack([east + trials.centre[:, 0], south + trials.centre[:, 1], level])
