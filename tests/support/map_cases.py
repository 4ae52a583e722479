"""The maps against other programs and closed forms, for the verification page."""

import csv

from . import data
from .planes import SOAKING, SOIL, plane, plane_fs, storm_table
from .qgis_run import run


def storm_on_a_slope(files):
    with open(data("rain/slope_saturated", ".csv")) as file:
        rows = list(csv.DictReader(file))
    site = {**SOAKING, "DEM": plane(files, 35), "STORM": storm_table(files)}
    for model, base in (("infinite", "infinite"), ("finite", "impermeable")):
        for hours in (12, 18, 26, 48):
            theirs = min(
                float(row["trigrs_fs"]) for row in rows if (row["model"], float(row["time_h"])) == (model, hours)
            )
            yield (
                f"{base} base, {hours} h",
                theirs,
                run("rainfallmap", site, BASE=base, TIME=hours)["FS"],
                0.002,
                "TRIGRS 2.1",
            )


def sheet_in_thin_soil(files):
    site = {**SOIL, "DEM": plane(files, 30, 200), "FLOOR": files.raster(lambda x, y: 1, (-200, -200, 200, 200), 10)}
    found = run("stabilitymap", site, FLOOR_KIND="depth", MIN_VOLUME=6000, MAX_VOLUME=20_000)["FS"]
    yield "the map, against one sphere of 6,469 m³", 1.577, found, 0.015, "reference solver"
    yield "against the infinite slope, its lower bound", plane_fs(30, 1), found, 0.015, "closed form"
