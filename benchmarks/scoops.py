"""The stability map against Scoops3D 1.0, on several terrains. Usage: scoops.py SCOOPS3D_BINARY

Scoops3D searches each as its own example R does St Helens, with lengths in proportion to the cells.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from measure import report, seconds

# isort: split
from map_terrains import HELD_BACK, ST_HELENS, TUNED_ON, Terrain, write_grid
from support.qgis_run import Files, read, run, start

_HEADROOM = 4.1  # of the highest centre over the highest ground, in cube roots of the greatest volume
_LOWEST_OF_EXAMPLE = 1000  # m
_INNER = np.s_[15:-15, 15:-15]  # Scoops3D lets some bodies run off the DEM
_NO_RESULT = 100  # Scoops3D writes an FS of this or more where it has none


def scoops_input(terrain: Terrain) -> str:
    ground, cell, (least, most), is_wet = (
        terrain.ground(),
        terrain.cell,
        terrain.volumes,
        terrain.water_depth is not None,
    )
    lowest = _LOWEST_OF_EXAMPLE if terrain is TUNED_ON[ST_HELENS] else round(np.nanmin(ground))
    cohesion, friction, weight = terrain.soil
    entries = {
        "title": "map",
        "lengthunits ceeunits gammaunits": "m kPa kN/m^3",
        **({"water gamw": "pz 9.81"} if is_wet else {"water": "no"}),
        "nmat": 1,
        f"lnum cee phi {'gamps gams' if is_wet else 'gamt'}": f"1 {cohesion} {friction}" + f" {weight}" * (1 + is_wet),
        "eq": terrain.kh,
        "method": "B",
        "srch": "box",
        "ismin jsmin ismax jsmax nsrchres": f"1 1 {ground.shape[1]} {len(ground)} 1",
        "zsmin zsmax zsrchres": f"{lowest} {np.nanmax(ground) + _HEADROOM * most ** (1 / 3):.0f} {cell}",
        "irefine multres fostol": "1 8 0.01",
        "dr deginc degmax numdir": f"{cell / 2} 0 0 1",
        "vacriterion armin armax vmin vmax tol limcol": f"V 0 0 {least} {most} {least / 10} 100",
        "remove foscut": "N 0",
        **dict.fromkeys(("isqout", "irelfos", "icritlattice"), 0),
        "isubsurf zfrac": "0 1",
        "DEM file": "dem.asc",
        **({"piezometric file": "water.asc"} if is_wet else {}),
        "output directory": "./",
    }
    return "".join(f"{name}\n{value}\n" for name, value in entries.items())


def scoops_map(binary: Path, terrain: Terrain, folder: Path) -> tuple[np.ndarray, float]:
    """Its FS, and its time."""
    for name, values in (("dem", terrain.ground()), ("water", terrain.water())):
        if values is not None:
            write_grid(folder / f"{name}.asc", values, terrain.cell)
    (folder / "map.scp").write_text(scoops_input(terrain))
    taken = seconds(
        lambda: subprocess.run([binary], input=b"map.scp\n", cwd=folder, stdout=subprocess.DEVNULL, check=True), 1
    )
    fs = read(folder / "map_fos3d_out.asc")[0]
    return np.where((fs > 0) & (fs < _NO_RESULT), fs, np.nan), taken


def compare(name: str, terrain: Terrain, theirs: np.ndarray, their_time: float, folder: Path) -> None:
    site = terrain.parameters(Files(folder))
    ratios = run("stabilitymap", site).array() / theirs
    ratio, inner = ratios[np.isfinite(theirs)], ratios[_INNER][np.isfinite(theirs[_INNER])]
    detail = (
        f"{100 * np.mean(inner <= 1.02):.1f} away from the edges; median ratio {np.nanmedian(ratio):.3f}, highest "
        f"{np.nanmax(ratio):.2f}"
    )
    share = 100 * np.mean(ratio <= 1.02)
    report(f"{name}: cells no more than 2 % above Scoops3D, in per cent", share, 97, detail, at_least=True)
    ours = seconds(lambda: run("stabilitymap", site), 3)
    target, detail = 100 if name == ST_HELENS else 50, f"{their_time:.0f} s and {ours:.2f} s"
    report("Scoops3D's time there over ours, on one core", their_time / ours, target, detail, at_least=True)


if __name__ == "__main__":
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])
    start()
    for title, each in (TUNED_ON | HELD_BACK).items():
        with tempfile.TemporaryDirectory() as scratch:
            compare(title, each, *scoops_map(Path(sys.argv[1]).resolve(), each, Path(scratch)), Path(scratch))
