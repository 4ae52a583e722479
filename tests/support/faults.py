"""The two sites on which faults are tried: a slab with a closed form, and a small hill for every algorithm."""

import json
import math
import re
from pathlib import Path

import numpy as np
from slope3d.algorithms import ALGORITHMS

from .qgis_run import EAST, NORTH
from .sites import rectangle

SLAB_BOX, SLAB_DIP = (-40, -30, 40, 30), math.radians(20)
SOIL = {"COHESION": 5, "FRICTION": 30, "UNIT_WEIGHT": 19}
SOAKING = {"PERMEABILITY": 1e-5, "DIFFUSIVITY": 1e-4}

SITE_TOOLS = [each.key for each in ALGORITHMS if each.section == "site"]


def slab_ground(x, y):
    return 300 - x * math.tan(SLAB_DIP) + 0 * y


def slab_shape(files):
    """40 by 20 m and 4 m deep, on a plane that dips at 20°. With SOIL its FS is 1.791."""
    return {
        "DEM": files.raster(slab_ground, SLAB_BOX, 1),
        "SLIP_SURFACE": files.raster(lambda x, y: slab_ground(x, y) - 4, SLAB_BOX, 1),
        "OUTLINE": files.one("polygon", rectangle(-20, 20, -10, 10)),
    }


def slab_fs(cohesion=5, friction=30, unit_weight=19, pore_pressure=0.0, depth=4):
    """The infinite slope, by hand."""
    stress = unit_weight * depth * math.cos(SLAB_DIP) ** 2
    return (cohesion + (stress - pore_pressure) * math.tan(math.radians(friction))) / (stress * math.tan(SLAB_DIP))


HILL_BOX = (-50, -40, 50, 40)
HILL_OUTLINE = [(22 * math.cos(turn), 16 * math.sin(turn)) for turn in np.linspace(0, 2 * math.pi, 24, endpoint=False)]


def hill_ground(x, y):
    return 300 - 9 * np.tanh(x / 16) + 0.3 * np.sin(y / 11)


def hill_slip(x, y):
    return hill_ground(x, y) - 6 * (1 - (x / 22) ** 2 - (y / 16) ** 2)


def taking(*keys):
    """The ids of the algorithms that have all of these keys, and can run on the hill."""
    found = [each for each in ALGORITHMS if set(keys) <= {parameter.key for parameter in each.inputs}]
    return [each.key for each in found if each.key not in ("examplesite", "sideresistancechart", *SITE_TOOLS)]


def site_tool_job(files, name):
    """For a tool that gives a site, on the hill."""
    layered = layered_job(files, "hovland3d", lambda x, y: hill_ground(x, y) - 5)
    dem, materials = ({key: layered[key]} for key in ("DEM", "MATERIALS"))
    lines = [("ground", 0, 20), ("ground", 20, 20), ("ground", 50, 5), ("clay", 0, 2), ("clay", 50, 2)]
    holes = [
        (f"B{x}", EAST + x, NORTH + x * x / 40, depth + x / 20, soil)
        for x in (-30, 0, 20)
        for depth, soil in ((4, "clay"), (9, "rock"))
    ]
    if name == "earthworks":
        site, soil = Path(files.path(".json")), {key.lower(): value for key, value in SOIL.items()}
        soils = {"materials": [{"name": "clay", **soil}], "spare_materials": [{"name": "rock", **soil}]}
        site.write_text(json.dumps({"format": "slope3d site", "version": 1, "dem": dem["DEM"], **soils}))
        area = files.one("polygon", HILL_OUTLINE, elevation=hill_ground(0, 0), side_slope=50)
        return {"SITE": str(site), "AREAS": area, "FILL": "rock", "CELL_SIZE": 0.5}
    return {
        "definesite": {**dem, **SOIL},
        "seepage": {**dem, **SOIL, "PERMEABILITY": 1e-6, "RECHARGE": 400, "CELL_SIZE": 8, "CELL_HEIGHT": 4},
        "sectionsite": {**materials, "TABLE": files.table(*(dict(zip(("line", "x", "z"), row)) for row in lines))},
        "boreholesite": {
            **dem,
            **materials,
            "BOREHOLES": files.table(*(dict(zip(("hole", "x", "y", "to", "soil"), row)) for row in holes)),
        },
    }[name]


def hill_job(files, name):
    """The parameters of a quick, correct run of an algorithm on the hill."""
    holes = [((x, y), {"slip_depth": hill_ground(x, y) - hill_slip(x, y)}) for x, y in ((-6, 0), (8, 4))]
    spots = [((x, y), {"elevation": hill_ground(x, y)}) for x in range(-50, 51, 10) for y in range(-40, 41, 20)]
    axis = [(x, 0, hill_slip(x, 0)) for x in np.linspace(-22, 22, 9)]
    planes = [((20, 0, hill_ground(20, 0)), {"dip": 12, "dip_direction": 90})]
    outline, section = files.one("polygon", HILL_OUTLINE), {"SECTIONS": files.one("line", [(-48, 0), (48, 0)])}
    own = {
        "groundmodel": lambda: {"POINTS": files.vector("point", spots), "CELL_SIZE": 2},
        "ellipsoidsurface": lambda: {"CENTER": f"{EAST + 10},{NORTH}", "CENTER_Z": 325, "RADIUS": 32, "CELL_SIZE": 1},
        "planarsurface": lambda: {"PLANES": files.vector("point", planes), "OUTLINE": outline, "CELL_SIZE": 1},
        "profilesurface": lambda: {"PROFILE": files.one("line", axis), "WIDTH": 30, "CELL_SIZE": 1},
        "outlinesurface": lambda: {"OUTLINE": outline, "BOREHOLES": files.vector("point", holes), "CELL_SIZE": 1},
        "designcheck": lambda: {"CASES": files.table({"name": "Long term", "target": 1.3}), "METHOD": "janbu"},
        "backanalysis": lambda: {"METHOD": "janbu", "UNKNOWN": "kh"},
        "sensitivity": lambda: {"VARIABLE": "kh", "VALUES": "0, 0.1", "SECTION_COUNT": 1},
        "probability": lambda: {"FRICTION_SD": 2, "SAMPLES": 20},
        "endeffects": lambda: {**section, "LS_RATIOS": "1"},
        "geotextile": lambda: {**section, "ULTIMATE_STRENGTH": 200, "SPACING": 4, "TARGET_FS": 0.5},
        "critical2d": lambda: {**section, "EFFORT": "quick"},
        "critical3d": lambda: {"MIN_VOLUME": 2000, "MAX_VOLUME": 4000, "EFFORT": "quick", "MINIMA": 1},
        "criticalcircle": lambda: section,
        "criticalsurface": lambda: {"MIN_VOLUME": 2000, "MAX_VOLUME": 4000, "EFFORT": "quick", "MINIMA": 1},
        "stabilitymap": lambda: {"MIN_VOLUME": 2000, "MAX_VOLUME": 4000, "EFFORT": "quick"},
        "infiniteslope": lambda: {"DEPTH": 4},
        "rainfallmap": lambda: {"DEPTH": 4, "STORM": files.table({"hours": 48, "intensity": 10}), **SOAKING},
        "displacementmap": lambda: {"DEPTH": 4, "PGA": 0.5, "PGV": 50},
        "displacement": lambda: {"PGA": 0.5, "PGV": 50},
        "scoremap": lambda: {"MAP": files.raster(lambda x, y: np.hypot(x, y), HILL_BOX, 1), "INVENTORY": outline},
    }
    job = own.get(name, dict)()
    if name in taking("DEM"):
        job["DEM"] = files.raster(hill_ground, HILL_BOX, 1)
    if name in taking("SLIP_SURFACE"):
        job["SLIP_SURFACE"] = files.raster(hill_slip, HILL_BOX, 1)
    return {**SOIL, **job} if name in taking("MATERIALS") else job


def layered_job(files, name, *bases, materials=(("clay", 8, 20, 19), ("rock", 60, 38, 22))):
    """The same with strata in place of the single soil. `bases` are rasters, or functions."""
    rasters = [each if isinstance(each, str) else files.raster(each, HILL_BOX, 2) for each in bases]
    return (
        hill_job(files, name) | dict.fromkeys(SOIL) | {"MATERIALS": files.materials(*materials), "LAYER_BASES": rasters}
    )


def place_in(text, after=""):
    """x and y, from EAST and NORTH, of the first place that a message names after some words."""
    east, north = re.search(f"{after}.*?near ([0-9.]+), ([0-9]+[.][0-9])", text).groups()
    return float(east) - EAST, float(north) - NORTH


def main_number(found):
    """What tells two runs of any algorithm apart."""
    return next(found[key] for key in ("VALUE", "FS", "VOLUME", "YIELD", "AUC_SLOPE") if found.get(key) is not None)


def safety(found):
    """The FS of a run on the hill, or a number that rises with it: by ky, less the share of the hill that fails."""
    if "FS" not in found:
        west, south, east, north = HILL_BOX
        return 1 + found["YIELD"] - (found.get("UNSTABLE_AREA") or 0) / ((east - west) * (north - south))
    return found["VALUE"] if "VALUE_3D" in found else found["FS"]


def main_output(made):
    """The key of an algorithm's chief file."""
    return next(each.key for each in made.products if each.key != "REPORT")
