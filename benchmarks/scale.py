"""Large inputs through Processing. Each run is a process of its own, so that its peak memory is its own."""

import json
import resource
import subprocess
import sys
import tempfile
from typing import Any

import numpy as np
from measure import report, seconds
from osgeo import gdal
from support.qgis_run import EAST, NORTH, Files, run, start

SOIL = {"COHESION": 20, "FRICTION": 25, "UNIT_WEIGHT": 19}


def hills(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return 500 + 60 * np.sin(x / 130) * np.cos(y / 170) + 15 * np.sin((x + 2 * y) / 70)


def measured(name: str, parameters: dict[str, Any], repeats: int) -> tuple[float, float]:
    """Seconds, and peak megabytes of the whole process."""
    output = subprocess.run(
        [sys.executable, __file__, json.dumps([name, parameters, repeats])], capture_output=True, check=True
    )
    return tuple(json.loads(output.stdout))


def large_dem(files: Files) -> None:
    box = (-150, -150, 150, 150)
    cropped = files.raster(hills, box, 1, kind=gdal.GDT_Float32)
    whole = files.path(".tif")
    corners = [EAST - 10_000, NORTH + 10_000, EAST + 10_000, NORTH - 10_000]
    gdal.Translate(whole, cropped, projWin=corners, creationOptions=["TILED=YES", "COMPRESS=DEFLATE"], noData=-9999)
    slip = files.raster(lambda x, y: 20 * (1 - (x**2 + y**2) / 100**2), box, 1)
    small, large = (
        measured("hovland3d", {**SOIL, "DEM": dem, "SLIP_SURFACE": slip, "SLIP_KIND": "depth"}, 9)
        for dem in (cropped, whole)
    )
    report(
        "A 200 m slide on a DEM of 20,000 by 20,000 cells: time, over a cropped one",
        large[0] / small[0],
        1.5,
        f"{large[0]:.3f} s",
    )
    report("The same: memory", large[1] / small[1], 1.5, f"{large[1]:.0f} MB")


if __name__ == "__main__" and len(sys.argv) > 1:
    algorithm, values, times = json.loads(sys.argv[1])
    start()
    print(
        json.dumps(
            [seconds(lambda: run(algorithm, values), times), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]
        )
    )
elif __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        large_dem(Files(folder))
