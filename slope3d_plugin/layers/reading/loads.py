"""The LOADS layers."""

from __future__ import annotations

from ...engine.errors import InputError
from ...engine.geometry.grid import overlap
from ...engine.geometry.polygons import extent
from ...engine.site.loads import LOAD_MEASURES, PERMANENT, Load
from .held import HeldRows
from .inputs import Inputs
from .vectors import Feature, VectorSource


def read_loads(inputs: Inputs) -> list[Load]:
    """A load that cannot be read stops the run, because leaving it out would change FS."""
    loads = [load for source in inputs.sources("LOADS") for load in loads_of(inputs, source)]
    astray = sum(overlap(extent(load.shapes, inputs.dem.grid.cell), inputs.dem.grid.bounds) is None for load in loads)
    if astray:
        inputs.warn(f"{astray} of the {len(loads)} LOADS lie off the DEM, and have no effect. Check their CRS.")
    return loads


def loads_of(inputs: Inputs, source: VectorSource | HeldRows) -> list[Load]:
    return [_load_of(inputs, feature) for feature in inputs.features_of(source, tuple(LOAD_MEASURES))]


def _load_of(inputs: Inputs, feature: Feature) -> Load:
    row, shapes = feature.row, [shape[:, :2] for shape in feature.shapes]
    magnitude, azimuth, plunge = row.number("magnitude"), row.optional("azimuth"), row.optional("plunge")
    row.check_unit("magnitude", LOAD_MEASURES[feature.kind], f"a {feature.kind} load")
    action = row.option("action") or PERMANENT
    if plunge is None and azimuth:
        inputs.warn("LOADS with an azimuth but no plunge act straight down. For an anchor, fill a field 'plunge'.")
    try:
        return Load(feature.kind, shapes, magnitude, azimuth, 90.0 if plunge is None else plunge, action)
    except InputError as error:
        raise InputError(f"LOADS, {row.label}: {error}") from error
