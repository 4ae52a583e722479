"""Fills on level ground, for the critical circle and the designs that start from it."""

import numpy as np

FILL = {"COHESION": 5, "FRICTION": 25, "UNIT_WEIGHT": 19, "METHOD": "bishop", "ULTIMATE_STRENGTH": 200}


def embankment_dem(files):
    return files.raster(lambda x, y: np.clip(-x / 2, 0, 10), (-60, -60, 40, 60), 0.25)


def profile(files, x, z, ends=None):
    dem = files.raster(lambda east, north: np.interp(east, x, z), (x[0] - 5, -40, x[-1] + 5, 40), 0.5)
    return {
        **FILL,
        "SPACING": 1,
        "DEM": dem,
        "SECTIONS": files.one("line", [(end, 0) for end in ends or (x[0], x[-1])]),
    }
