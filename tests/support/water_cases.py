"""Verification cases of seepage and drains. See verification.py."""

import math

import numpy as np
import slope3d
from slope3d.slope3d_plugin.engine.groundwater.readings import heads_at

from . import drained_slope
from .qgis_run import EAST, NORTH, run
from .strength_cases import CLOSED, HALF

MODFLOW, REFERENCE, TWO = "MODFLOW 6", "reference solver", 0.02
K, YEAR = 1e-5, 365.25 * 86_400
SOIL = {"COHESION": 5, "FRICTION": 30, "UNIT_WEIGHT": 19, "PERMEABILITY": K}


def seep(files, *parameters, **more):
    return run("seepage", *parameters, OUTPUT=files.path(".json"), **more)


def turned(azimuth, *places):
    """From stations and offsets to x and y."""
    sine, cosine = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
    return [(s * sine + t * cosine, s * cosine - t * sine) for s, t in places]


def level_ground(files, top, reach, cell):
    bounds = (-reach, -reach, reach, reach)
    return SOIL | {
        "DEM": files.raster(lambda x, y: top, bounds, cell),
        "FLOOR": files.raster(lambda x, y: 0, bounds, cell),
    }


def across(files, azimuth, heads, half=1e3):
    return [
        files.vector("line", [(turned(azimuth, (s, -half), (s, half)), {"head": head}) for s, head in heads.items()])
    ]


def table_at(found, x, y=0.0):
    return float(slope3d.open_site(found["OUTPUT"]).water_table(np.array([EAST + x]), np.array([NORTH + y]))[0])


def section_site(files, lines, *materials, **more):
    rows = [{"line": name, "station": s, "elevation": z} for name, points in lines.items() for s, z in points]
    usual = {"name": "soil", "cohesion": 5, "friction": 30, "unit_weight": 19, "permeability": K}
    table = files.table(*(usual | each for each in materials or [{}]))
    return run("sectionsite", TABLE=files.table(*rows), MATERIALS=table, OUTPUT=files.path(".json"), **more)["OUTPUT"]


def rectangular_dam(files, azimuth):
    section = files.one("line", turned(azimuth, (-2.5, 0), (2.5, 0)))
    found = seep(
        files, level_ground(files, 10, 4, 0.1), HEADS=across(files, azimuth, {-2.5: 10, 2.5: 5}), SECTIONS=section
    )
    yield "flow over K", (10**2 - 5**2) / 10, found["FLOW"] / K, HALF, CLOSED
    yield "water table in the middle", 8.92, table_at(found, 0), TWO, REFERENCE
    yield "top of the seepage face", 6.62, found["EXIT_LEVEL"], 0.04, REFERENCE


def well(files):
    ring = [(50 * math.cos(each), 50 * math.sin(each)) for each in np.linspace(0, 2 * math.pi, 73)]
    job = level_ground(files, 12, 56, 2) | {"HEADS": [files.one("line", ring, head=10)]}
    for cell, diameter in ((2, 0.3), (5, 0.3), (2, 3)):
        found = seep(
            files, job, DRAINS=[files.one("point", (0.7, 0.4), elevation=0, head=4, diameter=diameter)], CELL_SIZE=cell
        )
        exact = math.pi * (10**2 - 4**2) / math.log(100 / diameter)
        yield f"flow over K, {diameter} m wide on cells of {cell} m", exact, found["DRAIN_FLOW"] / K, 0.05, CLOSED


def ditches(files, azimuth):
    job = level_ground(files, 10, 100, 2) | {"HEADS": across(files, azimuth, {-75: 5, 75: 5}), "RECHARGE": 600}
    area = files.one("polygon", turned(azimuth, (-75, -30), (75, -30), (75, 30), (-75, 30)))
    ways = {
        "2D": {"SECTIONS": files.one("line", turned(azimuth, (-75, 0), (75, 0)))},
        "3D": {"AREA": area, "CELL_SIZE": 3},
    }
    for name, where in ways.items():
        found = seep(files, job, where)
        for station in (0, 50):
            exact = math.sqrt(25 + 0.6 / YEAR * (75**2 - station**2) / K)
            level = table_at(found, *turned(azimuth, (station, 0))[0])
            yield f"water table {station} m from the middle, in {name}", exact, level, TWO, CLOSED


def pipe_under_pond(files):
    """By the method of images, q = 2πK·H / ln(2d/r) in deep ground."""
    site = section_site(files, {"ground": [(-150, 0), (150, 0)], "floor": [(-150, -100), (150, -100)]})
    pond, pipe = {"station": -150, "to": 150, "head": 12}, {"type": "bored", "station": 0.3, "elevation": -10.2}
    for cell in (0.5, 1, 2.5):
        found = seep(files, SITE=site, HEADS=[files.table(pond)], DRAINS=[files.table(pipe)], CELL_SIZE=cell)
        yield (
            f"flow over K, on cells of {cell} m",
            2 * math.pi * 22.2 / math.log(20.4 / 0.05),
            found["DRAIN_FLOW"] / K,
            TWO,
            CLOSED,
        )


def layered_slope(files):
    found = seep(files, drained_slope.job(files))
    *places, theirs = np.array(drained_slope.MODFLOW_HEADS).T
    ours = heads_at(slope3d.open_site(found["OUTPUT"]), np.column_stack(places) + (EAST, NORTH, 0))
    worst, span = np.argmax(np.abs(ours - theirs)), np.ptp(list(drained_slope.HEADS.values()))
    yield (
        f"the head that differs most of {theirs.size}",
        theirs[worst],
        ours[worst],
        TWO * span / theirs[worst],
        MODFLOW,
    )
    for name, flow in drained_slope.MODFLOW_FLOWS.items():
        yield f"{name.lower().replace('_', ' ')} (m³/day)", flow, found[name] * 86_400, 0.03, MODFLOW
