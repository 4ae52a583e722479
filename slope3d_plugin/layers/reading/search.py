"""What a search in 3D is asked to find, and the workers that it runs on."""

from __future__ import annotations

from ...engine.body.shape import Body
from ...engine.errors import InputError
from ...engine.methods import screening_method
from ...engine.search.free_form.weak_layers import IN_3D, weak_layer_warnings
from ...engine.search.free_volume.volumes import chosen_volumes
from ...engine.search.volume.request import EFFORTS, Search
from ...engine.site.description import Site
from ...engine.site.impenetrable import floor_with_bedrock
from .bodies import BodyReader
from .inputs import Inputs
from .site import read_floor


def read_search(inputs: Inputs, site: Site) -> Search:
    """For spheres and ellipsoids."""
    search = _search(inputs, site, inputs["MIN_VOLUME"], inputs["MAX_VOLUME"])
    for warning in weak_layer_warnings(search.survey.soil, IN_3D):
        inputs.warn(warning)
    return search


def read_start(inputs: Inputs) -> Body | None:
    if inputs["START"] is None:
        return None
    try:
        first, *others = BodyReader(inputs, "START").read(None)
    except InputError as error:
        raise InputError(str(error).replace("SLIP_SURFACE", "START"), error.where) from error
    if others:
        inputs.warn(f"START cuts {len(others) + 1} bodies, and only the largest is improved.")
    return first


def read_free_search(inputs: Inputs, site: Site, start: Body | None) -> Search:
    """For bodies of any shape. A volume that is not given is chosen, and the user is told."""
    given, cell = (inputs["MIN_VOLUME"], inputs["MAX_VOLUME"]), inputs.dem.grid.cell
    if None not in given:
        return _search(inputs, site, *given)
    least, most = chosen_volumes(inputs.terrain, inputs.polygon("AREA"), start, given, cell)
    chosen = " and ".join(key for key, value in zip(("MIN_VOLUME", "MAX_VOLUME"), given) if value is None)
    inputs.note(
        f"Bodies of {least:,.0f} to {most:,.0f} m³ are searched. {chosen} came from "
        f"{'the relief' if start is None else 'the volume of START'}."
    )
    return _search(inputs, site, least, most)


def _search(inputs: Inputs, site: Site, least: float, most: float) -> Search:
    cell = inputs.dem.grid.cell
    if most < 2 * cell**3:
        raise InputError(
            f"MAX_VOLUME is too small for a DEM with cells of {cell:.3g} m. Give at least {2 * cell**3:,.4g} m³."
        )
    if least < cell**3:
        inputs.warn(
            f"MIN_VOLUME is raised to {cell**3:,.4g} m³: a smaller body would be no larger than one cell of the DEM."
        )
    search = Search(
        site,
        inputs.terrain,
        (max(least, cell**3), most),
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
