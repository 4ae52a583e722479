"""The maps on growing areas and in thin soil, and their scores against mapped slides."""

import io
import json
import subprocess
import sys
import tarfile
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
from measure import report
from scale import SOIL, hills, measured
from support import DATA, ROOT, planes
from support.qgis_run import TEMPORARY, Feedback, Files, read, run, start

KVAM, FIRST_RELEASE = DATA / "kvam", "7212ba8"
_TIMED = """
import json, sys, time
sys.path.insert(0, "tests")
import support
from support.qgis_run import run, start
start()
begun = time.perf_counter()
run("stabilitymap", json.loads(sys.argv[1]))
print(time.perf_counter() - begun)
"""


def growing_areas(files: Files) -> None:
    cover, chance = {**SOIL, "DEPTH": 2}, {"FRICTION_SD": 3, "OUTPUT_PROBABILITY": TEMPORARY}
    storm = {**planes.SOAKING, "STORM": planes.storm_table(files), "OUTPUT_TIME": TEMPORARY}
    slides = files.vector("point", [((x, x / 2), {}) for x in range(50, 3000, 25)])
    jobs = {
        "stabilitymap": (160, {**SOIL, "MIN_VOLUME": 5e4, "MAX_VOLUME": 1e6}),
        "infiniteslope": (500, cover | chance),
        "rainfallmap": (500, storm),
        "displacementmap": (500, cover | {"PGA": 0.4, "PGV": 30}),
        "scoremap": (500, {"INVENTORY": slides}),
    }
    for name, (side, own) in jobs.items():
        dems = [files.raster(hills, (0, 0, 10 * each, 10 * each), 10) for each in (side, round(side * 10**0.5))]
        small, large = (
            measured(name, {**own, "DEM": dem, "MAP": dem if name == "scoremap" else None}, 1) for dem in dems
        )
        report(
            f"`{name}` on ten times the area: time",
            large[0] / small[0],
            12,
            f"{large[0]:.1f} s for {10 * side**2:,} cells",
        )
        report("Its peak memory in MB, QGIS included", large[1], 1000)
        if name == "stabilitymap":
            cancelling({**own, "DEM": dems[1]})


def cancelling(site: dict) -> None:
    waits = []
    for delay in (0.3, 1.7, 4.1):
        feedback = Feedback()
        threading.Timer(delay, feedback.cancel).start()
        begun = time.perf_counter()
        run("stabilitymap", site, feedback=feedback)
        waits.append(time.perf_counter() - begun - delay)
    report("Seconds from cancel to its end", max(waits), 2)


def thin_soil(files: Files) -> None:
    release = files.folder / "slope3d"
    archive = subprocess.run(["git", "-C", ROOT, "archive", FIRST_RELEASE], capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as packed:
        packed.extractall(release)
    ground, x, y = read(KVAM / "dem.tif")
    floor = files.array(ground - read(KVAM / "zmax.tif")[0], (x[0, 0] - 5, 10, 0, y[0, 0] + 5, 0, -10), 25833)
    for least, most in ((1000, 10_000), (2000, 50_000), (6000, 20_000)):
        site = {**planes.SOIL, "DEM": str(KVAM / "dem.tif"), "FLOOR": floor, "MIN_VOLUME": least, "MAX_VOLUME": most}
        site |= {"THREADS": 1, "OUTPUT": files.path(".tif")}
        times, holes = [], []
        for tree in (release, ROOT):
            done = subprocess.run(
                [sys.executable, "-c", _TIMED, json.dumps(site)], cwd=tree, capture_output=True, check=True
            )
            times.append(float(done.stdout))
            holes.append(int((np.isnan(read(site["OUTPUT"])[0]) & np.isfinite(ground)).sum()))
        detail = f"{times[0]:.1f} s with {holes[0]} empty cells, and {times[1]:.1f} s with {holes[1]}"
        report(
            f"Kvam, {least:,} to {most:,} m³: version 1.0.0's time over ours",
            times[0] / times[1],
            5,
            detail,
            at_least=True,
        )


def scores(files: Files) -> None:
    dem = {"DEM": KVAM / "dem.tif"}
    site = {**dem, **planes.SOIL, "FLOOR": KVAM / "zmax.tif", "FLOOR_KIND": "depth"}
    site |= {"WATER_TABLE": KVAM / "depthwt.tif", "WATER_KIND": "depth"}
    storm = {"STORM": planes.storm_table(files), "PERMEABILITY": 1e-5, "DIFFUSIVITY": 5e-5}
    maps = {"infiniteslope": {}, "rainfallmap": storm, "stabilitymap": {"MIN_VOLUME": 1000, "MAX_VOLUME": 10_000}}
    for name, own in maps.items():
        found = run("scoremap", dem, MAP=run(name, site, own)["OUTPUT"], INVENTORY_RASTER=KVAM / "source.tif")
        print(f"| Kvam: AUC of `{name}` | {found['AUC']:.3f} | | the slope angle has {found['AUC_SLOPE']:.3f} |")


if __name__ == "__main__":
    start()
    with tempfile.TemporaryDirectory() as folder:
        for part in (growing_areas, thin_soil, scores):
            part(Files(Path(folder) / part.__name__))
