"""The searches of any shape on the seam site, through Processing. The argument is a Python that has XSLOPE."""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import report, seconds
from pacing import Timed
from support import seam_site
from support.qgis_run import Files, run, start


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
    feedback.report()


if __name__ == "__main__":
    start()
    with tempfile.TemporaryDirectory() as folder:
        files = Files(folder)
        in_2d(seam_site.site(files) | seam_site.section(files), sys.argv[1])
        in_3d(seam_site.site(files) | seam_site.VOLUMES)
