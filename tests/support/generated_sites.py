"""Seeded sites for the searches of any shape: benches, spurs and hollows, seams at any dip, water, and any azimuth."""

import math
from typing import NamedTuple

import numpy as np
from slope3d import Grid, Material, Raster, Site
from slope3d.slope3d_plugin.engine.geometry.azimuths import along_across, heading
from slope3d.slope3d_plugin.engine.geometry.terrain import Terrain
from slope3d.slope3d_plugin.engine.search.section.transect import Transect
from slope3d.slope3d_plugin.engine.search.volume.request import Search

CELLS = 200


class Generated(NamedTuple):
    """The slope is `height` high and `length` long in plan, with its toe at the origin."""

    site: Site
    azimuth: float
    height: float
    length: float
    summary: str

    @property
    def least_depth(self):
        """Without one, the lowest FS is often that of a crumb of a seam, where it comes out in the face."""
        return 0.1 * self.height

    def transect(self):
        ahead, (west, _, east, _) = np.array(heading(self.azimuth)), self.site.ground.grid.bounds
        reach = 0.47 * (east - west)
        return Transect(self.site, (-reach - 0.5 * self.length) * ahead, (reach - 0.5 * self.length) * ahead)

    def search(self, effort=1.0):
        most = 1.5 * self.height * self.length * max(self.length, self.height)
        return Search(self.site, Terrain(self.site.ground, self.site.ground.grid), (most / 20, most), effort=effort)


def generated(seed):
    random = np.random.default_rng([16, seed])
    height, angle, azimuth = random.uniform(10, 40), random.uniform(20, 55), random.uniform(0, 360)
    stations, levels = _profile(random, height, angle, benches := int(random.integers(0, 3)))
    length = -stations[0]
    reach = 1.1 * length + 1.8 * height
    middle = -0.5 * length * np.array(heading(azimuth))
    grid = Grid(middle[0] - reach, middle[1] + reach, 2 * reach / CELLS, CELLS, CELLS)
    along, across = along_across(*grid.centres(), azimuth)
    wave = across / random.uniform(0.3, 0.6) / reach * math.pi + random.uniform(0, 2 * math.pi)
    bent = along + random.choice([0, 0.1, 0.25]) * length * np.sin(wave)
    ground = 100 + np.interp(bent, stations, levels) + 0.01 * height * np.sin(along / 7 + 1) * np.sin(across / 9)

    soil = Material(random.uniform(0.3, 2.2) * height, random.uniform(18, 36), 20, name="Soil")
    materials, bases = [soil], []
    seams = sorted((_seam(random, along, across, height, length) for _ in range(random.integers(0, 3))), key=_depth)
    for number, (top, thickness) in enumerate(seams, start=1):
        seam = Material(random.choice([0, 0, 5]), random.uniform(8, 18), 19, name=f"Seam {number}")
        materials += [seam, Material(soil.cohesion * random.uniform(1, 2), soil.friction, 20, name=f"Below {number}")]
        bases += [Raster(grid, top), Raster(grid, top - thickness)]
    wetness = random.choice([0, 0.3, 0.7])
    water = np.minimum(ground, 99 + wetness * np.interp(bent, [stations[0] - height, 0], [height, 0]))
    site = Site(Raster(grid, ground), materials, bases, water_table=Raster(grid, water) if wetness else None)
    summary = f"{height:.0f} m at {angle:.0f}°, {benches} benches, {len(seams)} seams, {'wet' if wetness else 'dry'}"
    return Generated(site, azimuth, height, length, summary)


def _profile(random, height, angle, benches):
    """From the crest to the toe."""
    rises = height * random.dirichlet(np.full(benches + 1, 6.0))
    runs = rises / np.tan(np.radians(angle + random.uniform(-5, 10, benches + 1)))
    widths = height * random.uniform(0.1, 0.35, benches + 1)
    steps = np.column_stack([runs, rises, widths, np.zeros(benches + 1)]).reshape(-1, 2)[:-1]
    stations, levels = np.vstack([[0, 0], np.cumsum(steps, axis=0)])[::-1].T
    return -stations, levels


def _seam(random, along, across, height, length):
    """Its top and its thickness. Most dip gently out of the slope, and about half come out in the face."""
    dip, direction = random.choice([random.uniform(0, 15), random.uniform(0, 50)]), random.normal(0, 1.1)
    level = 100 + height * random.uniform(-0.35, 0.45)
    fall = (along + 0.15 * length) * math.cos(direction) + across * math.sin(direction)
    folds = random.choice([0, 0.02]) * height * np.sin(along / height + across / (2 * height))
    return level - math.tan(math.radians(dip)) * fall + folds, 10 ** random.uniform(-1.3, 0.1)


def _depth(seam):
    return -seam[0].mean()
