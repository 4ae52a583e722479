"""Published 2D cases as a user would model them: each section drawn out into rasters, and run through Processing."""

import json
import math
from functools import cache
from typing import NamedTuple

import numpy as np

from . import DATA, data
from .qgis_run import run
from .sites import rectangle

FILE = "sections.json"
METHODS = {"ordinary": "hovland", "bishop": "bishop", "janbu_simplified": "janbu", "spencer": "spencer"}
METHODS |= {"morgenstern_price": "morgenstern_price"}
FOOT, POUND = 0.3048, 4.4482216e-3
CELLS, ROWS = 2000, 12
TOLERANCES = {"printed": 0.01, "traced": 0.025}
SLICE_COUNTS = (200, 50, 73, 100, 195, 500, 2000)


class Miss(NamedTuple):
    """`check` is the FS of the same surface by XSLOPE 1.1.1 on 200 slices, where it has the same method.

    `instead` is the method that stands in for one that has no solution.
    """

    reason: str
    check: float | None = None
    instead: str | None = None


LOWER_CIRCLE = "Our search finds a lower circle than the published one"
MISSES = {
    ("vp008", "bishop"): Miss("The surface is no circle, so Bishop's FS depends on the axis. We fit one, and warn"),
    ("vp022b", "hovland"): Miss("On a composite surface the source takes moments, and we sum forces along the base"),
    ("vp042b", "spencer"): Miss("The section as transcribed has a lower FS than its source gives", 1.8813),
    ("vp044b", "spencer"): Miss(LOWER_CIRCLE, 1.5189),
    ("vp044b", "janbu"): Miss(LOWER_CIRCLE, 1.5472 / 1.0649),
    ("vp051", "hovland"): Miss("We resolve KH on each base. The source takes its moment, at the slice's centre"),
    ("vp066", "bishop"): Miss("The section is traced, and as traced has a lower FS", 2.2432),
    ("vp066", "spencer"): Miss("The section is traced, and as traced has a lower FS", 2.2441),
    ("vp075", "bishop"): Miss(LOWER_CIRCLE, 1.4251),
    ("vp075", "spencer"): Miss(LOWER_CIRCLE, 1.4210),
    ("vp075", "morgenstern_price"): Miss(LOWER_CIRCLE, 1.4235),
    ("vp076b", "bishop"): Miss(LOWER_CIRCLE, 1.0718),
    ("vp076b", "spencer"): Miss(LOWER_CIRCLE, 1.0780),
    ("vp076b", "morgenstern_price"): Miss(LOWER_CIRCLE, 1.0776),
    ("vp084a", "morgenstern_price"): Miss(LOWER_CIRCLE, 0.7541),
    ("vp085a", "morgenstern_price"): Miss(
        "We refuse, as no root has every m_α above zero. Ours is Bishop's, which with φ = 0 on a circle is the same",
        instead="bishop",
    ),
}


@cache
def cases():
    """Those that need nothing that the product lacks, by id. Without the file there is one, which skips."""
    path = DATA / FILE
    if not path.exists():
        return {"absent": None}
    return {case["id"]: case for case in json.loads(path.read_text(encoding="utf-8")) if not case["needs"]}


def published(case):
    """The first FS for each method that the product has, with who gave it; Janbu's corrected if there is none."""
    found = {}
    for each in case["published"]:
        if each["method"] in METHODS:
            found.setdefault(METHODS[each["method"]], (each["fs"], each["by"]))
    return found or {each["method"]: (each["fs"], each["by"]) for each in case["published"]}


def along(line):
    x, z = np.transpose(line)
    return lambda at: np.interp(at, x, z)


def pieces(zones, x):
    """Top, bottom and material of each piece of the zones on one vertical, from the top down."""
    found = []
    for zone in zones:
        ring = zone["polygon"]
        levels = sorted(
            start[1] + (end[1] - start[1]) * (x - start[0]) / (end[0] - start[0])
            for start, end in zip(ring, [*ring[1:], ring[0]])
            if (start[0] <= x) != (end[0] <= x)
        )
        found += [(top, bottom, zone["material"]) for bottom, top in zip(levels[::2], levels[1::2])]
    return sorted(found, key=lambda piece: -piece[0] - piece[1])


def strata(case, x):
    """An order of materials that every vertical follows, and each one's base. A material may come more than once."""
    verticals, order = [pieces(case["zones"], each) for each in x], []

    def places(vertical):
        place = 0
        for *_, material in vertical:
            if material not in order[place:]:
                order.insert(place, material)
            place = order.index(material, place) + 1
            yield place - 1

    for vertical in sorted(verticals, key=len, reverse=True):
        list(places(vertical))
    bases = np.full((len(order), x.size), np.inf)
    for column, vertical in enumerate(verticals):
        for place, (_, bottom, _) in zip(places(vertical), vertical):
            bases[place:, column] = bottom
    return order, np.minimum(bases[:-1], along(case["ground"])(x))


class Section:
    """A case in metres and kN. x runs east, and the section is drawn out north and south."""

    def __init__(self, files, name):
        data(FILE, "")
        self.files, self.case = files, cases()[name]
        self.length = 1.0 if self.case["units"] == "kN-m" else FOOT
        self.force = 1.0 if self.case["units"] == "kN-m" else POUND
        self.west, self.east = self.case["ground"][0][0], self.case["ground"][-1][0]
        self.cell = (self.east - self.west) / CELLS * self.length
        self.half_width = 0.5 * ROWS * self.cell
        self.surface = self.case["surface"]

    def raster(self, level):
        box = (self.west * self.length, -self.half_width, self.east * self.length, self.half_width)
        return self.files.raster(lambda x, y: level(x[0] / self.length) * self.length + 0 * y, box, self.cell)

    def strip(self, span, half_width):
        return rectangle(span[0] * self.length, span[1] * self.length, -half_width, half_width)

    def anchor(self, tieback):
        """An active, level tieback is a line load at its head."""
        (x, level), (tip, tip_level) = tieback["head"], tieback["tip"]
        assert tieback["mode"] == "active" and level == tip_level
        line = [(x * self.length, side * 2 * self.half_width) for side in (-1, 1)]
        force = tieback["capacity"] * self.force / self.length
        return self.files.one("line", line, magnitude=force, azimuth=90 if tip > x else 270, plunge=0)

    def site(self):
        case, stress, weight = self.case, self.force / self.length**2, self.force / self.length**3
        order, bases = strata(case, self.west + (np.arange(CELLS) + 0.5) * self.cell / self.length)
        factors = {"cohesion": stress, "friction": 1, "unit_weight": weight, "sat_unit_weight": weight, "ru": 1}
        rows = [{key: each[key] * factors[key] for key in factors if key in each} for each in case["materials"]]
        loads = [
            self.files.one(
                "polygon", self.strip(load["x"], 2 * self.half_width), magnitude=load["pressure"][0] * stress
            )
            for load in case["loads"]
        ]
        loads += [self.anchor(each) for each in case["supports"]]
        return {
            "DEM": self.raster(along(case["ground"])),
            "MATERIALS": self.files.table(*(rows[number] for number in order)),
            "LAYER_BASES": [self.raster(lambda x, base=base: base) for base in bases],
            "WATER_TABLE": case["water"] and self.raster(along(case["water"]["piezometric_line"])),
            "WATER_UNIT_WEIGHT": case["water_unit_weight"] * weight if case["water"] else None,
            "KH": case["kh"],
            "LOADS": loads,
        }

    def slip(self, x):
        if self.surface["kind"] == "polyline":
            return along(self.surface["points"])(x)
        (east, up), radius = self.surface["centre"], self.surface["radius"]
        arc = up - np.sqrt(np.maximum(radius**2 - (x - east) ** 2, 0))
        return np.maximum(arc, along(self.case["bottom"])(x)) if self.surface["composite"] else arc

    def given(self):
        """The parameters of `stability2d`. The outline ends the body at any tension crack."""
        return self.site() | {
            "SLIP_SURFACE": self.raster(self.slip),
            "OUTLINE": self.files.one("polygon", self.strip(self.surface["x_range"], 0.7 * self.half_width)),
            "DIRECTION": 90 if self.surface["moves"] == "right" else 270,
            "SECTION_COUNT": 1,
        }

    def searched(self):
        """The parameters of `criticalcircle`."""
        ends = np.array(self.surface.get("x_limits", (self.west, self.east))) * self.length
        return self.site() | {
            "SECTIONS": self.files.one("line", [(each, 0) for each in ends]),
            "FLOOR": self.raster(along(self.case["bottom"])),
            "MIN_DEPTH": self.surface.get("min_depth", 0) * self.length or None,
        }

    @property
    def is_search(self):
        return self.surface["kind"] == "circle_search"

    def results(self):
        """For each published method, our FS on each of SLICE_COUNTS. A search has slices of its own, and one FS."""
        methods = list(published(self.case))
        if self.is_search:
            parameters = self.searched()
            return {method: [search(parameters, method)] for method in methods}
        parameters = self.given()
        used = {method: MISSES.get((self.case["id"], method), Miss("")).instead or method for method in methods}
        found = [run("stability2d", parameters, METHODS=list(used.values()), SLICES=count) for count in SLICE_COUNTS]
        return {method: [each[f"FS_{used[method].upper()}"] for each in found] for method in methods}


def search(parameters, method):
    if method != "janbu_corrected":
        return run("criticalcircle", parameters, METHOD=method)["FS"]
    # Janbu's factor for a soil with both c and φ, from the arc's depth below its chord.
    found = run("criticalcircle", parameters, METHOD="janbu")
    first, *_, last = found.rows()[0]["geometry"].vertices()
    chord = first.distance3D(last)
    bulge = (found["RADIUS"] - math.sqrt(found["RADIUS"] ** 2 - chord**2 / 4)) / chord
    return found["FS"] * (1 + 0.5 * (bulge - 1.4 * bulge**2))
