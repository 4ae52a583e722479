"""Seepage: a section against XSLOPE, and large models in 3D. The argument is a Python that has XSLOPE and gmsh."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import report, seconds
from pacing import Timed
from support import drained_slope
from support.qgis_run import Files, run, start
from support.water_cases import K, across, level_ground, seep

EXACT_FLOW = 7.5  # of the rectangular dam, over K
LARGE_CELL = 0.7  # m, which gives the layered slope about 500,000 cells


def on_a_section(files: Files, xslope_python: str) -> None:
    command = [xslope_python, str(Path(__file__).with_name("xslope_dam.py"))]
    theirs, their_flow = map(
        float, subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()[-2:]
    )
    job = level_ground(files, 10, 4, 0.1) | {"HEADS": across(files, 90, {-2.5: 10, 2.5: 5})}
    job["SECTIONS"] = files.one("line", [(-2.5, 0), (2.5, 0)])
    ours, flow = seconds(lambda: seep(files, job), 3), seep(files, job)["FLOW"] / K
    report(
        "XSLOPE's time over that of `seepage`, on a section",
        theirs / ours,
        1,
        f"{theirs:.2f} s and {ours:.2f} s",
        at_least=True,
    )
    errors = [100 * abs(each / EXACT_FLOW - 1) for each in (flow, their_flow)]
    report("Our error in its flow, in per cent", errors[0], round(errors[1], 3), "the target is XSLOPE's")


def in_3d(files: Files) -> None:
    job = drained_slope.job(files) | {"OUTPUT": files.path(".json")}
    small = {"CELL_SIZE": LARGE_CELL * 10 ** (1 / 3), "CELL_HEIGHT": 10 ** (1 / 3) * LARGE_CELL}
    tenth, few = seconds(lambda: run("seepage", job, small), 2), run("seepage", job, small)["CELLS"]
    feedback, began = Timed(), time.perf_counter()
    cells = run("seepage", job, CELL_SIZE=LARGE_CELL, feedback=feedback)["CELLS"]
    whole = time.perf_counter() - began
    report(f"`seepage` on {cells:,} cells in 3D: seconds", whole, 60)
    report("Its peak memory in MB, QGIS included", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, 2000)
    report(
        "Its time over that of a tenth of the cells", whole / tenth * 10 * few / cells, 20, f"{tenth:.1f} s for {few:,}"
    )
    feedback.report()


if __name__ == "__main__":
    start()
    with tempfile.TemporaryDirectory() as folder:
        on_a_section(Files(folder), sys.argv[1])
        in_3d(Files(folder))
