"""A slope 15 m high at 2:1 and 180 m wide, over a thin weak seam that dips gently out of it."""

import numpy as np

from . import sites

VOLUMES = {"MIN_VOLUME": 2000, "MAX_VOLUME": 20_000}
# Spencer's FS on a flat base in the seam with plane faces, by the reference solver.
FS_2D, FS_3D = 1.202, 1.307
CLAY, SEAM = (18, 27, 19), (0, 11, 19)


def ground(along):
    return 100 + np.clip(-along / 2, 0, 15)


def seam_top(along):
    return 98.5 - 0.05 * along


def surface(files, level, azimuth=90):
    box = (-80, -90, 50, 90) if azimuth == 90 else (-100, -100, 100, 100)
    return files.raster(lambda x, y: level(sites.along(x, y, azimuth)), box, 1)


def site(files, azimuth=90, thickness=0.6):
    bases = [lambda along, way=way: seam_top(along) - 0.3 + way * thickness for way in (0.5, -0.5)]
    return {
        "DEM": surface(files, ground, azimuth),
        "LAYER_BASES": [surface(files, each, azimuth) for each in bases],
        "MATERIALS": files.materials(("Clay", *CLAY), ("Seam", *SEAM), ("Lower clay", *CLAY)),
    }


def section(files, azimuth=90):
    return {"SECTIONS": files.one("line", sites.turned([(-75, 0), (45, 0)], azimuth))}
