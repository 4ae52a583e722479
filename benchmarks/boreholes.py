"""A site from many boreholes on a large DEM, through Processing."""

import tempfile
import threading
import time
from typing import Any

import numpy as np
from measure import report
from scale import hills, measured
from support.qgis_run import EAST, NORTH, Feedback, Files, run, start

SIDE = 2000
SOILS = (("Cover", 4, 30, 18), ("Clay", 10, 19, 19), ("Marl", 25, 26, 21), ("Rock", 70, 38, 23))


def job(files: Files, dem: str, count: int) -> dict[str, Any]:
    """The clay pinches out over a third of the area, and many holes end short of the rock."""
    random, rows = np.random.default_rng(count), []
    for number, (x, y, end) in enumerate(random.uniform([0, 0, 6], [SIDE, SIDE, 30], (count, 3))):
        thicknesses = 3 + np.sin(x / 90), max(2 + 4 * np.sin(y / 260), 0), 8 + 3 * np.cos((x + y) / 300), np.inf
        depths = np.minimum(np.cumsum([0, *thicknesses]), end).round(2)
        hole = {"hole": f"B{number}", "x": EAST + x, "y": NORTH + y, "water_depth": round(4 + np.cos(x / 200), 2)}
        rows += [
            hole | {"base_depth": base, "material": soil[0]}
            for soil, top, base in zip(SOILS, depths, depths[1:])
            if base > top
        ]
    outputs = {"OUTPUT": files.path(".json"), "REPORT": files.path(".html")}
    return {"DEM": dem, "BOREHOLES": files.table(*rows), "MATERIALS": files.materials(*SOILS), **outputs}


def main(files: Files) -> None:
    dem = files.raster(hills, (0, 0, SIDE, SIDE), 1)
    few, many, most = (measured("boreholesite", job(files, dem, count), 1) for count in (50, 500, 5000))
    report("`boreholesite`, 500 holes on 2,000 by 2,000 cells, with its report: seconds", many[0], 30)
    report("Its peak memory in MB, QGIS included", many[1], 1000)
    report("Its time over that of 50 holes", many[0] / few[0], 15)
    report("The time of 5,000 holes over its own", most[0] / many[0], 15, f"{most[0]:.0f} s and {most[1]:.0f} MB")
    start()
    waits = []
    for share in (0.03, 0.3, 0.7):
        feedback, parameters = Feedback(), job(files, dem, 500)
        threading.Timer(share * many[0], feedback.cancel).start()
        begun = time.perf_counter()
        run("boreholesite", parameters, feedback=feedback)
        waits.append(time.perf_counter() - begun - share * many[0])
    report("Seconds from cancel to its end", max(waits), 2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Files(folder))
