"""The terrains on which the stability map is set against Scoops3D."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.ndimage import distance_transform_edt, gaussian_filter
from support import DATA
from support.qgis_run import EAST, NORTH, Files, read

_WATER_SMOOTHING = 3  # cells


class Terrain(NamedTuple):
    """`window` is the top, left, rows and columns of `source`, in cells that are `coarsened` times its own."""

    source: str | None
    cell: float
    window: tuple[int, int, int, int]
    soil: tuple[float, float, float]  # c, φ and γ
    volumes: tuple[float, float]
    water_depth: float | None = None
    kh: float = 0.0
    coarsened: int = 1

    def ground(self) -> np.ndarray:
        top, left, rows, cols = self.window
        if self.source is None:
            y, x = np.mgrid[:rows, :cols] * self.cell
            return 500 + 30 * np.sin(x / 65) * np.cos(y / 85) + 7 * np.sin((x + 2 * y) / 35)
        whole, step = read(Path(DATA) / self.source)[0], self.coarsened
        part = whole[top * step : (top + rows) * step, left * step : (left + cols) * step]
        return part.reshape(rows, step, cols, step).mean(axis=(1, 3))

    def water(self) -> np.ndarray | None:
        """A subdued copy of the ground, which comes out in the valleys."""
        if self.water_depth is None:
            return None
        ground = self.ground()
        nearest = distance_transform_edt(np.isnan(ground), return_distances=False, return_indices=True)
        smooth = gaussian_filter(ground[tuple(nearest)], _WATER_SMOOTHING)
        return np.minimum(smooth - self.water_depth, ground)

    def parameters(self, files: Files) -> dict[str, Any]:
        transform, water = (EAST, self.cell, 0, NORTH, 0, -self.cell), self.water()
        return {
            "DEM": files.array(self.ground(), transform),
            "WATER_TABLE": None if water is None else files.array(water, transform),
            "KH": self.kh,
            **dict(zip(("COHESION", "FRICTION", "UNIT_WEIGHT"), self.soil)),
            **dict(zip(("MIN_VOLUME", "MAX_VOLUME"), self.volumes)),
        }


ST_HELENS = "St Helens, 100 m"
TUJUNGA, ECUADOR = "rain/tujunga_dem.tif", "ecuador/dem.tif"
TUNED_ON = {
    ST_HELENS: Terrain("st_helens_100m.asc", 100, (0, 0, 91, 96), (1000, 40, 24), (1e8, 3.5e9)),
    "Kvam, 10 m": Terrain("kvam/dem.tif", 10, (0, 0, 135, 91), (30, 32, 20), (1e5, 2e6)),
    "Tujunga north, 30 m, wet, shaken": Terrain(TUJUNGA, 30, (40, 60, 100, 100), (150, 33, 22), (3e6, 6e7), 15, 0.15),
    "Generated hills, 5 m, wet": Terrain(None, 5, (0, 0, 100, 100), (20, 25, 19), (1e4, 3e5), 4),
    "Ecuador, 20 m, wet": Terrain(ECUADOR, 20, (60, 50, 100, 100), (80, 35, 21), (1e6, 2e7), 10, coarsened=2),
    "Tujunga south, 60 m, shaken": Terrain(TUJUNGA, 60, (140, 140, 100, 100), (400, 36, 23), (2e7, 5e8), None, 0.2, 2),
    "Ecuador, 10 m, wet, shaken": Terrain(ECUADOR, 10, (230, 170, 100, 100), (40, 36, 20), (1e5, 1.5e6), 6, 0.1),
}
HELD_BACK = {
    "Tujunga east, 30 m": Terrain(TUJUNGA, 30, (150, 370, 100, 100), (200, 35, 22), (2e6, 5e7)),
    "Ecuador, 30 m, shaken": Terrain(ECUADOR, 30, (15, 15, 100, 100), (200, 34, 22), (3e6, 8e7), None, 0.12, 3),
    "Kvam, 20 m, wet, shaken": Terrain("kvam/dem.tif", 20, (0, 0, 67, 45), (60, 30, 21), (8e5, 1.2e7), 8, 0.1, 2),
}


def write_grid(path: Path, values: np.ndarray, cell: float) -> None:
    head = (
        f"ncols {values.shape[1]}\nnrows {len(values)}\nxllcorner 0\nyllcorner 0\ncellsize {cell}\nNODATA_value -9999"
    )
    np.savetxt(path, np.nan_to_num(values, nan=-9999), "%.3f", header=head, comments="")
