"""The published 2D cases of the shared data, drawn out into rasters."""

import json
from functools import cache

import numpy as np

from . import DATA, data
from .sites import rectangle

FILE = "sections.json"
FOOT, POUND = 0.3048, 4.4482216e-3
CELLS, ROWS = 2000, 12


@cache
def cases():
    """Those that need nothing that the product lacks, by id. Without the file there is one, which skips."""
    path = DATA / FILE
    if not path.exists():
        return {"absent": None}
    return {case["id"]: case for case in json.loads(path.read_text(encoding="utf-8")) if not case["needs"]}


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
