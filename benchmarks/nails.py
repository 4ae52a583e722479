"""The searches with 1,000 nails, against the same searches with none."""

import tempfile

import numpy as np
from measure import report, seconds
from support import seam_site
from support.qgis_run import Files, run, start

NAIL = {"type": "nail", "azimuth": 270, "plunge": 15, "length": 18, "capacity": 120, "bond": 15, "plate": 60}

if __name__ == "__main__":
    start()
    with tempfile.TemporaryDirectory() as folder:
        files = Files(folder)
        heads = [((x, y), NAIL) for x in np.linspace(-28, -1, 10) for y in np.linspace(-89, 89, 100)]
        site, nails = seam_site.site(files), {"SUPPORTS": [files.vector("point", heads)]}
        on_section, in_3d = seam_site.section(files) | {"LOAD_WIDTH": 180}, seam_site.VOLUMES
        jobs = {"criticalcircle": on_section, "critical2d": on_section, "criticalsurface": in_3d, "critical3d": in_3d}
        for name, job in jobs.items():
            bare, nailed = (seconds(lambda n=name, j=job | more: run(n, site, j), 2) for more in ({}, nails))
            report(f"`{name}` with 1,000 nails, over none", nailed / bare, 3, f"{nailed:.2f} s and {bare:.2f} s")
