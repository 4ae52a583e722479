"""A layered slope in 3D with a trench drain, and the heads that MODFLOW 6 gives for it.

That was version 6.7 with its Newton formulation, on half of the slope: 48,299 cells, 2 m wide and 0.5 to 1 m high,
narrowing to 0.1 m at the trench and the edges. The trench and the ground's surface were drain cells.
"""

import numpy as np

BOUNDS, DIP = (0, 0, 120, 80), 0.03
# Each stratum's permeability (m/s), its ratio, and the level of its base where x is 60.
STRATA = {"Sand": (1e-5, 1.0, 108), "Silt": (2e-7, 0.5, 106), "Gravelly sand": (5e-6, 0.3, 90)}
HEADS = {0: 98.5, 120: 115.0}  # by the x of an edge
RECHARGE = 200
TRENCH_X, TRENCH_Y, TRENCH_FOOT = 70, (20, 60), 104
MODFLOW_FLOWS = {"FLOW": 119.8, "DRAIN_FLOW": 54.92}  # m³/day
MODFLOW_HEADS = (
    (9, 5, 92.97, 99.5), (31, 5, 92.63, 102.25), (31, 39, 100.63, 102.3), (51, 5, 101.23, 105.05),
    (51, 39, 93.23, 104.69), (51, 39, 101.23, 104.62), (65, 5, 100.65, 106.83), (65, 5, 106.4, 107.29),
    (65, 39, 92.65, 106.43), (65, 39, 100.65, 105.83), (75, 5, 92.95, 108.18), (75, 5, 106.7, 108.66),
    (75, 39, 92.95, 107.86), (75, 39, 100.95, 107.31), (75, 39, 106.7, 107.36), (91, 5, 101.43, 110.67),
    (91, 5, 106.68, 110.83), (91, 5, 110.18, 112.1), (91, 39, 93.43, 110.44), (91, 39, 106.68, 110.56),
    (91, 39, 110.18, 112.0), (111, 5, 109.78, 114.18), (111, 39, 93.03, 113.62), (111, 39, 106.28, 113.69),
)  # fmt: skip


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
