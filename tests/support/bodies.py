"""Bodies for the engine's own tests, which need no QGIS."""

import numpy as np
from slope3d import Grid, Material, Raster, Site
from slope3d.slope3d_plugin.engine.analysis.slide import Slide
from slope3d.slope3d_plugin.engine.body.detection import find_bodies
from slope3d.slope3d_plugin.engine.geometry.azimuths import along_across
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.search.section.screening import Screen
from slope3d.slope3d_plugin.engine.surfaces.ellipsoid import Ellipsoid

COLUMN_METHODS = ["hovland", "bishop", "janbu", "spencer", "morgenstern_price", "perturbations"]
SOIL = Material(10, 25, 19)


def material(model="mohr_coulomb", **values):
    return Material.of({"unit_weight": 19, **values}, model, model)


CURVED = {
    "hoek_brown": material("hoek_brown", ucs=3000, gsi=15, mi=6),
    "barton_bandis": material("barton_bandis", friction=20, jrc=5, jcs=15_000),
    "power": material("power", power_a=2.2, power_b=0.7),
    "curve": material("curve", envelope=((0, 0), (10, 14), (40, 30), (100, 55), (600, 200))),
}


def slide_of(site, surface, cell, reach=60.0, centre=(0.0, 0.0), outline=None):
    grid = Grid.covering((*np.subtract(centre, reach), *np.add(centre, reach)), cell, centre)
    return Slide(site, find_bodies(site.ground, Raster(grid, surface(*grid.centres())), outline)[0])


def hill(seed, *, turn=0.0, mirror=1, shift=(0.0, 0.0, 0.0), scale=1.0, cell=0.7, material=SOIL, depth=None, **site):
    """A random ellipsoid in a random, lopsided hillside, placed in the world as the keywords say."""
    random = np.random.default_rng(seed)
    slope, waves = random.uniform(0.35, 0.7), random.uniform(-1.5, 1.5, 3)
    radius = random.uniform(35, 50)
    distance = radius - (depth or random.uniform(7, 12))
    shape = Ellipsoid(
        distance * slope / np.hypot(1, slope),
        0,
        distance / np.hypot(1, slope),
        radius,
        radius * random.uniform(0.7, 1.2),
        0,
        90,
    )

    def placed(function):
        def surface(x, y):
            along, across = along_across((x - shift[0]) / scale, (y - shift[1]) / scale, 90 + turn)
            return function(along, -mirror * across) * scale + shift[2]

        return surface

    ground = placed(
        lambda x, y: -slope * x + waves[0] * np.sin(x / 11) + waves[1] * np.sin(y / 9) + waves[2] * np.cos((x + y) / 13)
    )
    return slide_of(Site(ground, [material], **site), placed(shape), cell * scale, 60 * scale, shift[:2])


def slab(materials, **site):
    """20 by 8 m and 5 m deep, with vertical sides, on a slope of 1 in 2."""
    outline = polygon(np.array([[-10, -4], [10, -4], [10, 4], [-10, 4]]))
    return slide_of(Site(lambda x, y: -x / 2, materials, **site), lambda x, y: -x / 2 - 5, 0.5, 12, outline=outline)


def brute_force(transect, least_depth=0.0):
    trials = np.random.default_rng(0).uniform([0, 0, 0.1], [transect.length, transect.length, 1.3], (120_000, 3))
    return min(Screen(transect, "hovland", least_depth).fs(part, 60).min() for part in np.split(trials, 12))
