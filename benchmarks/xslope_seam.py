"""XSLOPE's non-circular search on the seam site, in a Python that has XSLOPE. It prints its seconds and its FS."""

import contextlib
import io
import time

from shapely.geometry import LineString, Polygon
from xslope.search import noncircular_search

GROUND = [(-75, 115), (-30, 115), (0, 100), (45, 100)]
TOP, BOTTOM, FLOOR = [(-75, 102.25), (45, 96.25)], [(-75, 101.65), (45, 95.65)], [(-75, 80), (45, 80)]
# A block in the middle of the seam, as an engineer would draw it.
START = [(-38, 115, "Free"), (-22, 99.3, "Free"), (-1, 98.25, "Free"), (4, 100, "Free")]


def material(cohesion: float, friction: float) -> dict[str, object]:
    return {"name": "soil", "gamma": 19, "option": "mc", "c": cohesion, "phi": friction, "u": "none", "d": 0, "psi": 0}


strata = [Polygon([*upper, *lower[::-1]]) for upper, lower in ((GROUND, TOP), (TOP, BOTTOM), (BOTTOM, FLOOR))]
slope = {
    "polygons": [{"polygon": each, "mat_id": number} for number, each in enumerate(strata)],
    "materials": [material(18, 27), material(0, 11), material(18, 27)],
    "ground_surface": LineString(GROUND),
    "domain_polygon": Polygon([*GROUND, *FLOOR[::-1]]),
    "non_circ": [{"X": x, "Y": z, "Movement": how} for x, z, how in START],
    "gamma_water": 9.81,
    "max_depth": 80,
    **dict.fromkeys(("tcrack_depth", "tcrack_water", "k_seismic"), 0),
    **{name: [] for name in ("piezo_line", "piezo_line2", "dloads", "dloads2", "reinforce_lines", "profile_lines")},
}
began = time.perf_counter()
with contextlib.redirect_stdout(io.StringIO()):
    found = noncircular_search(slope, "spencer", diagnostic=False)[0]
print(time.perf_counter() - began, min(each["FS"] for each in found))
