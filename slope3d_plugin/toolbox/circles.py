"""A slope for the circle-based designs: a DEM with a section, or just an embankment's dimensions."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..engine.body.section_lines import section_lines
from ..engine.body.sections import straight_line
from ..engine.errors import InputError
from ..engine.geometry.terrain import Terrain
from ..engine.search.section.critical_circle import CircleSearch, critical_circle
from ..engine.search.section.transect import Transect
from ..engine.site.description import Site
from ..engine.site.materials import Material
from ..engine.studies.end_effects import Embankment, Face, slope_height
from ..layers.reading.site import read_site
from ..layers.reading.vectors import Feature
from ..report.figures.section_view import circle_figure
from ..report.page import Report, factor
from .job import Job
from .keys import method_keys, quantity_keys, section_keys, side_keys, site_keys
from .kinds.value_inputs import Number

SLOPE = (
    quantity_keys.length(
        "HEIGHT",
        "Embankment height H",
        "Of an embankment on level ground. With a DEM, blank is the relief above the circle.",
    ),
    Number("SLOPE", "Embankment slope", "Horizontal over vertical: 2 is 1 in 2.", "H:V", low=0.1, high=20),
    site_keys.COHESION.but(help="Of the fill, or of a single material."),
    site_keys.FRICTION.but(help="Of the fill, or of a single material."),
    site_keys.UNIT_WEIGHT.but(help="Of the fill, or of a single material."),
    quantity_keys.soil_number(
        "SUBSOIL_COHESION", "Subsoil cohesion", "Below the embankment's toe. Blank is the fill's.", "cohesion"
    ),
    quantity_keys.soil_number("SUBSOIL_FRICTION", "Subsoil friction angle", "Blank is the fill's.", "friction"),
    site_keys.DEM.but(label="Or a DEM", help="With SECTIONS, instead of an embankment's dimensions.", required=False),
    section_keys.SECTIONS.but(
        label="Section on the DEM", help="One straight line down the slope, reaching well beyond its crest and toe."
    ),
)
SLOPE_DETAILS = (
    quantity_keys.soil_number(
        "SUBSOIL_UNIT_WEIGHT", "Subsoil unit weight", "Blank is the fill's.", "unit_weight", advanced=True
    ),
    Number(
        "SUBSOIL_DEPTH",
        "Depth to a firm base",
        "Below the toe; no circle passes it. Blank is twice the height.",
        "m",
        advanced=True,
        low=0,
        high=1e4,
    ),
    quantity_keys.length("CREST_WIDTH", "Crest width", "Blank is a crest without end.", advanced=True),
    Number(
        "WATER_LEVEL",
        "Water level above the toe",
        "Level water in an embankment and standing against its face; negative is below the toe.",
        "m",
        advanced=True,
        low=-1e4,
        high=1e4,
    ),
    Number(
        "SURCHARGE",
        "Surcharge on the crest",
        "Of an embankment, such as traffic.",
        "kPa",
        advanced=True,
        low=0,
        high=1e4,
    ),
    *(each.but(advanced=True) for each in site_keys.SITE[3:]),
    site_keys.FLOOR.but(advanced=True),
    section_keys.LOAD_WIDTH,
    *side_keys.SIDES,
)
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


@dataclass(frozen=True, eq=False)
class Slope:
    terrain: Terrain
    search: CircleSearch
    height: float
    least_depth: float


def transect_of(job: Job, site: Site, feature: Feature) -> Transect:
    """The site along a drawn line, from its higher end."""
    line = feature.line
    straight_line(line, f"Section {feature.name} of SECTIONS")
    ends = line[[0, -1], :2]
    heights = site.ground(*ends.T)
    ends = ends[::-1] if heights[1] > heights[0] else ends
    return Transect(site, ends[0], ends[1], job.raster("FLOOR"), job["LOAD_WIDTH"])


def read_slope(job: Job, least_share: float = 0.0) -> Slope:
    """Find the critical circle. Without MIN_DEPTH, circles shallower than `least_share` of the height are ignored."""
    if job["DEM"] is None:
        if job["HEIGHT"] is None or job["SLOPE"] is None:
            raise InputError("Give either HEIGHT and SLOPE of an embankment, or DEM and SECTIONS.")
        embankment = Embankment(job["HEIGHT"], job["SLOPE"], job["CREST_WIDTH"])
        terrain, transect = (
            embankment.terrain(),
            embankment.transect(_embankment_site(job, embankment), job["SUBSOIL_DEPTH"]),
        )
    else:
        extra = [key for key in _EMBANKMENT_KEYS if job[key] is not None]
        if extra:
            raise InputError(f"With a DEM, {', '.join(extra)} would be ignored. Leave them out, or leave out the DEM.")
        features = job.features("SECTIONS", ("line",))
        if len(features) != 1:
            raise InputError(
                f"With a DEM, SECTIONS must hold one line, and it has {len(features)}. Draw or select one."
            )
        terrain, transect = job.terrain, transect_of(job, read_site(job).site, features[0])
    method, options, least = (
        job["METHOD"],
        method_keys.options(job),
        job["MIN_DEPTH"] or least_share * (job["HEIGHT"] or 0.0),
    )
    search = critical_circle(transect, method, options, least, either_way=job["DEM"] is not None)
    if least_share and not least:
        least = least_share * Face.around(search.circle).height
        search = critical_circle(transect, method, options, least, either_way=True)
    for warning in (*search.limits, *search.result.warnings):
        job.warn(warning)
    height = job["HEIGHT"] or slope_height(search.circle)
    if height < 0.02 * (search.circle.exit - search.circle.entry):
        raise InputError(
            "The critical circle lies on level ground, as under a load, so there is no slope height. Raise "
            "MIN_DEPTH, or give HEIGHT."
        )
    return Slope(terrain, search, height, least)


def _embankment_site(job: Job, embankment: Embankment) -> Site:
    for key in ("SECTIONS", "MATERIALS", "LOADS", "FLOOR"):
        if job[key] is not None:
            raise InputError(f"{key} needs a DEM. Give one, or leave {key} out.")
    site = read_site(job, ground=embankment).site
    fill = replace(site.materials[0], name="fill")
    given = {name: job[f"SUBSOIL_{name.upper()}"] for name in ("cohesion", "friction", "unit_weight")}
    given = {name: value for name, value in given.items() if value is not None}
    materials: list[Material] = [fill]
    if given:
        saturated = None if "unit_weight" in given else fill.sat_unit_weight
        materials.append(replace(fill, name="subsoil", sat_unit_weight=saturated, **given))
    if job["WATER_LEVEL"] is not None and (site.water_depth is not None or site.ru is not None):
        raise InputError("Water is given in more than one way. Keep one of WATER_LEVEL, WATER_DEPTH and RU.")
    loads = [embankment.surcharge(job["SURCHARGE"])] if job["SURCHARGE"] else []
    return replace(
        site, materials=materials, layer_bases=[0.0] if given else [], water_table=job["WATER_LEVEL"], loads=loads
    )


def describe_circle(report: Report, search: CircleSearch, name: str = "") -> None:
    circle = search.circle
    lines = section_lines(circle.transect.site, circle.section(), margin=0.3)
    caption = (
        f"{name}Critical circle, FS {factor(search.result.fs)}, radius {circle.radius:.2f} m; in grey, circles within "
        "15 % of it."
    )
    report.figure(circle_figure(lines, circle, [each for each, _ in search.near_critical()]), caption)
