"""What the two 3D searches share."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..engine.errors import InputError
from ..engine.methods.batch import kernel_for
from ..engine.search.landscape.request import EFFORTS, Search
from ..engine.search.landscape.workers import Workers, cluster, threads
from ..engine.site.description import Site
from ..engine.surfaces.ellipsoid import Ellipsoid
from .job import Job
from .keys import quantity_keys
from .kinds.layer_inputs import VectorLayer
from .kinds.value_inputs import Number, choice

RANGE = (
    quantity_keys.volume(
        "MIN_VOLUME",
        "Least volume",
        "Of a body. Without cohesion, the smallest bodies are the least stable.",
        required=True,
    ).but(suggested=10_000, low=0),
    quantity_keys.volume("MAX_VOLUME", "Greatest volume", "Of a body.", required=True).but(suggested=100_000),
    choice(
        "SHAPE",
        "Shape",
        "An ellipsoid is 0.4 to 3 times as wide across the slide as a sphere. Spheres are always tried too.",
        ("sphere", "ellipsoid"),
    ),
)
AREA = VectorLayer(
    "AREA", "Area", "Polygons within which the whole body must lie. Blank is the whole DEM.", geometry="polygon"
)
EFFORT = choice(
    "EFFORT",
    "Effort",
    "Thorough tries about three times as many bodies as normal, and quick half as many.",
    tuple(EFFORTS),
)
THREADS = Number(
    "THREADS",
    "Threads",
    "Blank is one per core, up to 8. The result does not depend on it.",
    advanced=True,
    low=1,
    high=256,
    whole=True,
)


def read_search(job: Job, site: Site) -> Search:
    least, cell = job["MIN_VOLUME"], job.dem.grid.cell
    if job["MAX_VOLUME"] < 2 * cell**3:
        raise InputError(
            f"MAX_VOLUME is too small for a DEM with cells of {cell:.3g} m. Give at least {2 * cell**3:,.4g} m³."
        )
    if least < cell**3:
        job.warn(
            f"MIN_VOLUME is raised to {cell**3:,.4g} m³: a smaller body would be no larger than one cell of the DEM."
        )
    volumes = max(least, cell**3), job["MAX_VOLUME"]
    search = Search(
        site,
        job.terrain,
        volumes,
        kernel_for(job["METHOD"]),
        job["SHAPE"] == "ellipsoid",
        EFFORTS[job["EFFORT"]],
        job.raster("FLOOR"),
        job.polygon("AREA"),
    )
    if job["AREA"] is None:
        job.dem.warn_if_cropped()
    for warning in search.warnings():
        job.warn(warning)
    return search


@contextmanager
def workers(job: Job) -> Iterator[Workers]:
    with threads(job["THREADS"]) if job["SCHEDULER"] is None else cluster(job["SCHEDULER"]) as pool:
        yield pool


def shape_fields(job: Job, shape: Ellipsoid) -> dict[str, Any]:
    """The values that `ellipsoidsurface` takes to build the same surface."""
    x, y = job.frame.from_local(np.array([shape.x]), np.array([shape.y]))
    return {
        "center_x": float(x[0]),
        "center_y": float(y[0]),
        "center_z": shape.z,
        "radius": shape.radius,
        "end_length": shape.end_length,
        "direction": shape.azimuth,
    }
