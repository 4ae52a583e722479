"""The searches of any shape on the seam site, through Processing. The argument is a Python that has XSLOPE."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from measure import report, seconds
from support import seam_site
from support.qgis_run import Feedback, Files, run, start


class Timed(Feedback):
    """It notes when each step of progress came, and the longest wait between two looks at whether to cancel."""

    def __init__(self) -> None:
        super().__init__()
        self.steps: list[tuple[float, float]] = [(time.perf_counter(), 0.0)]
        self.looks = [time.perf_counter()]
        self.progressChanged.connect(lambda share: self.steps.append((time.perf_counter(), share)))

    def isCanceled(self) -> bool:  # noqa: N802 - QGIS's name
        self.looks.append(time.perf_counter())
        return False


def in_2d(site: dict[str, object], xslope_python: str) -> None:
    command = [xslope_python, str(Path(__file__).with_name("xslope_seam.py"))]
    theirs, their_fs = map(float, subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    ours, fs = seconds(lambda: run("critical2d", site), 3), run("critical2d", site)["FS"]
    report(
        "XSLOPE's time over that of `critical2d`", theirs / ours, 5, f"{theirs:.1f} s and {ours:.2f} s", at_least=True
    )
    report("Our FS over XSLOPE's", fs / their_fs, 1.01, f"{fs:.3f} and {their_fs:.3f}")
    bishop, spencer = (seconds(lambda m=m: run("criticalcircle", site, METHOD=m), 3) for m in ("bishop", "spencer"))
    report("`criticalcircle` by Spencer, over Bishop", spencer / bishop, 3, f"{spencer:.2f} s and {bishop:.2f} s")


def in_3d(site: dict[str, object]) -> None:
    spheres, ours = (seconds(lambda name=name: run(name, site), 2) for name in ("criticalsurface", "critical3d"))
    report(
        "`critical3d` over the search for spheres by Bishop", ours / spheres, 10, f"{ours:.1f} s and {spheres:.1f} s"
    )
    report("Its peak memory in MB, QGIS included", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, 1000)
    feedback = Timed()
    run("critical3d", site, feedback=feedback)
    moments, shares = np.array(feedback.steps).T
    lag = np.abs(shares - 100 * (moments - moments[0]) / np.ptp(moments)).max()
    report("The furthest that its progress is from its time, in per cent", lag, 20)
    report("The longest wait for a cancel, in seconds", np.diff(feedback.looks).max(), 2)


if __name__ == "__main__":
    start()
    with tempfile.TemporaryDirectory() as folder:
        files = Files(folder)
        in_2d(seam_site.site(files) | seam_site.section(files), sys.argv[1])
        in_3d(seam_site.site(files) | seam_site.VOLUMES)
