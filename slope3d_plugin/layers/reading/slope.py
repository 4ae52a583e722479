"""A slope for the circle searches: a DEM with a drawn section, or just an embankment's dimensions."""

from __future__ import annotations

from dataclasses import replace

from ...engine.body.sections import straight_line
from ...engine.errors import InputError
from ...engine.search.section.transect import Transect
from ...engine.site.description import Site
from ...engine.site.materials import Material
from ...engine.studies.critical_slope import Slope
from ...engine.studies.embankment import Embankment
from .inputs import Inputs
from .site import read_floor, read_site
from .vectors import Feature

_EMBANKMENT_KEYS = (
    "SLOPE",
    "SUBSOIL_COHESION",
    "SUBSOIL_FRICTION",
    "SUBSOIL_UNIT_WEIGHT",
    "SUBSOIL_DEPTH",
    "CREST_WIDTH",
    "WATER_LEVEL",
    "SURCHARGE",
)


def read_transect(inputs: Inputs, site: Site, feature: Feature) -> Transect:
    """The site along a drawn line, from its higher end."""
    line = feature.line
    straight_line(line, f"Section {feature.name} of SECTIONS")
    ends = line[[0, -1], :2]
    heights = site.ground(*ends.T)
    ends = ends[::-1] if heights[1] > heights[0] else ends
    return Transect(site, ends[0], ends[1], read_floor(inputs), inputs["LOAD_WIDTH"])


def read_slope(inputs: Inputs) -> Slope:
    return _embankment_slope(inputs) if inputs["DEM"] is None else _drawn_slope(inputs)


def _drawn_slope(inputs: Inputs) -> Slope:
    extra = [key for key in _EMBANKMENT_KEYS if inputs[key] is not None]
    if extra:
        raise InputError(f"With a DEM, {', '.join(extra)} would be ignored. Leave them out, or leave out the DEM.")
    features = inputs.features("SECTIONS", ("line",))
    if len(features) != 1:
        raise InputError(f"With a DEM, SECTIONS must hold one line, and it has {len(features)}. Draw or select one.")
    return Slope(
        inputs.terrain, read_transect(inputs, read_site(inputs).site, features[0]), inputs["HEIGHT"], either_way=True
    )


def _embankment_slope(inputs: Inputs) -> Slope:
    if inputs["HEIGHT"] is None or inputs["SLOPE"] is None:
        raise InputError("Give either HEIGHT and SLOPE of an embankment, or DEM and SECTIONS.")
    embankment = Embankment(inputs["HEIGHT"], inputs["SLOPE"], inputs["CREST_WIDTH"])
    transect = embankment.transect(_embankment_site(inputs, embankment), inputs["SUBSOIL_DEPTH"])
    return Slope(embankment.terrain(), transect, embankment.height, either_way=False)


def _embankment_site(inputs: Inputs, embankment: Embankment) -> Site:
    for key in ("SECTIONS", "MATERIALS", "LOADS", "FLOOR", "HEADS_3D"):
        if inputs[key] is not None:
            raise InputError(f"{key} needs a DEM. Give one, or leave {key} out.")
    site = read_site(inputs, ground=embankment).site
    fill = replace(site.materials[0], name="fill")
    given = {name: inputs[f"SUBSOIL_{name.upper()}"] for name in ("cohesion", "friction", "unit_weight")}
    given = {name: value for name, value in given.items() if value is not None}
    materials: list[Material] = [fill]
    if given:
        saturated = None if "unit_weight" in given else fill.sat_unit_weight
        materials.append(replace(fill, name="subsoil", sat_unit_weight=saturated, **given))
    if inputs["WATER_LEVEL"] is not None and (site.water_depth is not None or site.ru is not None):
        raise InputError("Water is given in more than one way. Keep one of WATER_LEVEL, WATER_DEPTH and RU.")
    loads = [embankment.surcharge(inputs["SURCHARGE"])] if inputs["SURCHARGE"] else []
    return replace(
        site, materials=materials, layer_bases=[0.0] if given else [], water_table=inputs["WATER_LEVEL"], loads=loads
    )
