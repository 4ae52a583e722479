"""What a search in 3D is asked to find, and the workers that it runs on."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ...engine.errors import InputError
from ...engine.methods import screening_method
from ...engine.search.landscape.cluster import cluster
from ...engine.search.landscape.workers import Workers, threads
from ...engine.search.volume.request import EFFORTS, Search
from ...engine.site.description import Site
from ...engine.site.impenetrable import floor_with_bedrock
from .inputs import Inputs
from .site import read_floor


def read_search(inputs: Inputs, site: Site) -> Search:
    least, cell = inputs["MIN_VOLUME"], inputs.dem.grid.cell
    if inputs["MAX_VOLUME"] < 2 * cell**3:
        raise InputError(
            f"MAX_VOLUME is too small for a DEM with cells of {cell:.3g} m. Give at least {2 * cell**3:,.4g} m³."
        )
    if least < cell**3:
        inputs.warn(
            f"MIN_VOLUME is raised to {cell**3:,.4g} m³: a smaller body would be no larger than one cell of the DEM."
        )
    volumes = max(least, cell**3), inputs["MAX_VOLUME"]
    search = Search(
        site,
        inputs.terrain,
        volumes,
        screening_method(inputs["METHOD"]),
        inputs["SHAPE"] == "ellipsoid",
        EFFORTS[inputs["EFFORT"]],
        floor_with_bedrock(site, read_floor(inputs)),
        inputs.polygon("AREA"),
    )
    if inputs["AREA"] is None:
        inputs.warn_if_cropped()
    for warning in search.warnings():
        inputs.warn(warning)
    return search


@contextmanager
def open_workers(inputs: Inputs) -> Iterator[Workers]:
    with threads(inputs["THREADS"]) if inputs["SCHEDULER"] is None else cluster(inputs["SCHEDULER"]) as pool:
        yield pool
