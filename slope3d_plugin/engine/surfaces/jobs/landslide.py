"""A slow slide of clayey colluvium on mudstone, which moves east toward a stream."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array
from ...geometry.fields import Raster
from ...geometry.grid import Grid
from .data import JobData, Rows, Shapes, rows

_GRID = Grid(1000.0, 200.0, 2.0, 100, 130)
_MIDDLE, _HALF_AXES, _DEPTH = np.array([1135.0, 100.0]), np.array([62.0, 42.0]), 9.0
_HOLES = (
    (1105, 104),
    (1135, 96),
    (1168, 108),
    (1130, 122),
    (1140, 76),
    (1050, 60),
    (1060, 150),
    (1210, 50),
    (1205, 155),
)
_IN_SLIDE, _HOLE_DEPTH = 5, 22.0
_STREAM, _STREAM_LEVEL, _DRAIN_LENGTH, _DRAIN_RISE = 1250.0, 300.0, 75.0, 0.1


def _ground(x: Array, y: Array) -> Array:
    profile = np.interp(x, [1000, 1060, 1195, 1215, 1260], [349, 340, 304.5, 301.5, 300])
    return np.asarray(profile + 0.8 * np.sin(x / 23) * np.cos(y / 31) * np.clip((1215 - x) / 60, 0, 1))


def _slip_depth(x: Array, y: Array) -> Array:
    return np.asarray(_DEPTH * (1 - np.square((np.column_stack([x, y]) - _MIDDLE) / _HALF_AXES).sum(axis=1)))


def _draped(x: Array, y: Array) -> Array:
    return np.column_stack([x, y, _ground(x, y)])


def _logs() -> Rows:
    found = []
    for number, (x, y) in enumerate(_HOLES, 1):
        colluvium = round(11 + 1.5 * float(np.sin(x / 50) * np.cos(y / 45)), 1)
        found += [(f"BH{number}", x, y, *each) for each in ((colluvium, "Colluvium"), (_HOLE_DEPTH, "Mudstone"))]
    return rows("hole,x,y,base_depth,material", *found)


def _layers() -> dict[str, Shapes]:
    turns, holes = np.linspace(0, 2 * np.pi, 48, endpoint=False), np.array(_HOLES[:_IN_SLIDE], float)
    outline = _draped(*(_MIDDLE + _HALF_AXES * np.column_stack([np.cos(turns), np.sin(turns)])).T)
    depths = ((f"BH{number}", round(depth, 1)) for number, depth in enumerate(_slip_depth(*holes.T).tolist(), 1))
    collars = _draped(np.full(7, 1192.0), np.linspace(70, 130, 7))
    drains = [np.array([each, each + np.array([-1, 0, _DRAIN_RISE]) * _DRAIN_LENGTH]) for each in collars]
    crest = _draped(np.array([1160.0, 1197, 1197, 1160]), np.array([68.0, 68, 132, 132]))
    stream = _draped(np.full(2, _STREAM), np.array([0.0, 200]))
    return {
        "outline": Shapes("polygon", [outline], rows("name", ("Slide",))),
        "inclinometers": Shapes("point", list(_draped(*holes.T)[:, None]), rows("name,slip_depth", *depths)),
        "stream": Shapes("line", [stream], rows("name,head", ("Stream", _STREAM_LEVEL))),
        "drains": Shapes("line", drains, rows("name,type", *((f"D{n + 1}", "bored") for n in range(len(drains))))),
        "buttress": Shapes(
            "polygon", [crest], rows("name,elevation,side_slope,kind", ("Buttress", 312.0, 30.0, "fill"))
        ),
    }


def data() -> JobData:
    materials = (("Colluvium", 8, 27, 19.5, 1e-6), ("Mudstone", 60, 33, 22, 2e-8), ("Rockfill", 0, 42, 20, 1e-4))
    cases = (("As it is", ""), ("Drains", "landslide_drained.json"), ("Buttress", "landslide_buttressed.json"))
    tables = {
        "logs": _logs(),
        "materials": rows("name,cohesion,friction,unit_weight,permeability", *materials),
        "cases": rows("name,site,target", *((*each, 1.25) for each in cases)),
    }
    return JobData(tables, {"dem": Raster(_GRID, _ground(*_GRID.centres()))}, _layers())
