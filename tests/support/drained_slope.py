"""A layered slope in 3D with a trench drain, and the heads that MODFLOW 6 gives for it."""

import numpy as np

BOUNDS, DIP = (0, 0, 120, 80), 0.03
# Each stratum's permeability (m/s), its ratio, and the level of its base where x is 60.
STRATA = {"Sand": (1e-5, 1.0, 108), "Silt": (2e-7, 0.5, 106), "Gravelly sand": (5e-6, 0.3, 90)}
HEADS = {0: 98.5, 120: 115.0}  # by the x of an edge
RECHARGE = 200
TRENCH_X, TRENCH_Y, TRENCH_FOOT = 70, (20, 60), 104


def ground(x, y):
    rise = np.interp(x, [20, 80], [0, 1])
    return 100 + rise * (18 + 2 * np.cos((y - 40) * np.pi / 40))


def base(level):
    return lambda x, y: level + DIP * (x - 60) + 0 * y


def job(files):
    *upper, floor = (files.raster(base(level), BOUNDS, 1) for *_, level in STRATA.values())
    rows = [
        {"name": name, "cohesion": 5, "friction": 30, "unit_weight": 19, "permeability": k, "permeability_ratio": ratio}
        for name, (k, ratio, _) in STRATA.items()
    ]
    return {
        "DEM": files.raster(ground, BOUNDS, 1),
        "MATERIALS": files.table(*rows),
        "LAYER_BASES": upper,
        "FLOOR": floor,
        "HEADS": [files.vector("line", [([(x, -5), (x, 85)], {"head": head}) for x, head in HEADS.items()])],
        "DRAINS": [files.one("line", [(TRENCH_X, y) for y in TRENCH_Y], elevation=TRENCH_FOOT)],
        "RECHARGE": RECHARGE,
    }
