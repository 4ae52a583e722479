"""The LOADS layers."""

from __future__ import annotations

from ...engine.errors import InputError, sure
from ...engine.geometry.grid import overlap
from ...engine.geometry.polygons import extent
from ...engine.site.loads import LOAD_MEASURES, Load
from .held import HeldRows
from .inputs import Inputs
from .names import unit_factors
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
    for unit in sure(row.written("magnitude"))[1]:
        if unit not in unit_factors(LOAD_MEASURES[feature.kind]):
            raise InputError(
                f"{row.where('magnitude')} is in '{unit}', but a {feature.kind} load needs one of "
                f"{', '.join(LOAD_MEASURES[feature.kind].factors)}."
            )
    if plunge is None and azimuth:
        inputs.warn("LOADS with an azimuth but no plunge act straight down. For an anchor, fill a field 'plunge'.")
    try:
        return Load(feature.kind, shapes, magnitude, azimuth, 90.0 if plunge is None else plunge)
    except InputError as error:
        raise InputError(f"LOADS, {row.label}: {error}") from error
