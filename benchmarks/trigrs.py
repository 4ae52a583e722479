"""The rainfall map against TRIGRS 2.1, on 250,000 cells. Usage: trigrs.py TRIGRS_BINARY"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from measure import report, seconds

# isort: split
from map_terrains import write_grid
from support import DATA
from support.planes import SOAKING, STORM, storm_table
from support.qgis_run import Files, read, run, start

DEM, CELL, HOURS = DATA / "rain" / "tujunga_dem.tif", 30, 26
_CAPPED = 9.9  # TRIGRS writes no FS above 10


def trigrs_input(is_finite: bool) -> str:
    """It reads each entry after a line that it skips. Only the grid of FS is saved."""
    storm = STORM[:-1]  # It writes at its own steps, so the storm is cut off at the time that is wanted.
    edges, rain = np.cumsum([0, *(3600 * hours for hours, _ in storm)]), [each / 3.6e6 for _, each in storm]
    entries = [
        "map",
        f"1, 30, {100 if is_finite else -100}, 1",
        f"10, 0.0, 9810., {len(storm)}, {edges[-1]}",
        "2., 1.5, 1e-7, 0., 90.",
        "soil\n4000., 32., 20000., 5e-5, 1e-5, 0.4, 0.1, -2.",
        ", ".join(map(str, rain)),
        ", ".join(map(str, edges)),
        *("slope.asc", "dem.asc", "none", "none", "none", "none", "\n".join(["none"] * len(storm))),
        *("none", "none", "none", "none", "./", "map"),
        *("F", "T", "F", "F", "F, depth", "F", "F", "0, 1", "1", f"{3600 * HOURS}."),
        *("T", "T", "T", "F", "F", "gener", "F", "T", "T", "T", "-50.0, flow"),
    ]
    return "".join(f"{'zone, 1' if each.startswith('soil') else 'next'}\n{each}\n" for each in entries)


def compare(binary: Path, folder: Path, base: str) -> None:
    ground = read(DEM)[0]
    write_grid(folder / "dem.asc", ground, CELL)
    write_grid(folder / "slope.asc", np.degrees(np.arctan(np.hypot(*np.gradient(ground, CELL)))), CELL)
    (folder / "tr_in.txt").write_text(trigrs_input(base == "impermeable"))
    theirs = seconds(lambda: subprocess.run([binary], cwd=folder, stdout=subprocess.DEVNULL, check=True), 2)
    site = {**SOAKING, "DEM": DEM, "STORM": storm_table(Files(folder)), "TIME": HOURS, "BASE": base}
    ours, fs = seconds(lambda: run("rainfallmap", site), 3), read(folder / "TRfs_min_map_1.asc")[0]
    worst = np.abs(run("rainfallmap", site).array() / fs - 1)[fs < _CAPPED].max()
    detail = f"{theirs:.1f} s and {ours:.2f} s; FS within {100 * worst:.2f} %"
    report(f"TRIGRS's time over that of `rainfallmap`, `{base}` base", theirs / ours, 3, detail, at_least=True)


if __name__ == "__main__":
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])
    start()
    for each in ("infinite", "impermeable"):
        with tempfile.TemporaryDirectory() as scratch:
            compare(Path(sys.argv[1]).resolve(), Path(scratch), each)
