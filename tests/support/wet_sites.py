"""Seeded sites for seepage: the slopes of the searches, with permeabilities far apart, rain, heads and drains."""

import numpy as np
from slope3d import Material, Raster, Site
from slope3d.slope3d_plugin.engine.geometry.azimuths import along_across, heading
from slope3d.slope3d_plugin.engine.groundwater.extent import Extent
from slope3d.slope3d_plugin.engine.site.flow_conditions import Drain, FixedHead, FlowConditions

from .generated_sites import generated

CONTRAST = 5  # powers of ten


def permeable(permeability, ratio=1.0, name="Soil"):
    return Material(5, 30, 20, name=name, others={"permeability": permeability, "permeability_ratio": ratio})


def wet_site(seed, *, in_3d):
    """Its extent and conditions. A thin cover lies over the strata, and the extremes of permeability are both there."""
    slope, random = generated(seed), np.random.default_rng([18, seed])
    ground, height, length = slope.site.ground, slope.height, slope.length
    cover = Raster(ground.grid, ground.values - random.uniform(0.02, 0.15) * height)
    bases = [cover, *slope.site.layer_bases]
    powers = random.permutation([0, CONTRAST, *random.uniform(0, CONTRAST, len(bases) - 1)])
    materials = [
        permeable(10.0 ** (each - 9), random.choice([1, 1, 0.3, 0.1]), f"Stratum {n}")
        for n, each in enumerate(powers, 1)
    ]
    along, _ = along_across(*ground.grid.centres(), slope.azimuth)
    floor = Raster(ground.grid, 100 - 0.6 * height - random.choice([0, 0.08]) * (along - along.max()))

    def at(station, offset):
        ahead = np.array(heading(slope.azimuth))
        return station * ahead + offset * np.array([ahead[1], -ahead[0]])

    def across(station, half=1e3):
        return np.array([at(station, -half), at(station, half)])

    recharge = random.choice([0, 100, 400, 1500])
    heads = [FixedHead("River", "line", [across(height)], 100 - random.uniform(0, 0.1) * height)]
    if not recharge or random.random() < 0.4:
        heads.append(FixedHead("Hill", "line", [across(-length - height)], 100 + random.uniform(0.5, 0.98) * height))
    drains = []
    if random.random() < 0.3:
        drains.append(Drain("Trench", "line", [across(-0.3 * length, length)], "trench", depth=0.25 * height))
    if random.random() < 0.3:
        line = np.array([[*at(0, 0), 100.5], [*at(-length, 0), 100.5 + 0.08 * length]])
        drains.append(Drain("Bore", "line", [line], "bored", spacing=None if in_3d else 10))
    transect = slope.transect()
    sections = [] if in_3d else [np.array([transect.start, transect.end])]
    extent = Extent(Site(ground, materials, bases), floor, ground.grid.bounds, sections=sections)
    return extent, FlowConditions(heads, drains, recharge)
