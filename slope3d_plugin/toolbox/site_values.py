"""The values of a run: those given, and then those of its site file that nothing given replaces."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any, Callable

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext

from ..engine.errors import InputError
from ..engine.files.site_file import ONE_MATERIAL, PROPERTY_RASTERS
from ..layers.reading.held import HeldLine, held_materials
from ..layers.reading.materials import REQUIRED
from ..layers.reading.site_source import SiteSource
from .kinds.map_inputs import HOME_CRS, Point
from .kinds.value_inputs import Parameter

_WATER = ("WATER_TABLE", "WATER_DEPTH", "RU")
_NUMBERS, _RASTERS = ([name.upper() for name in names] for names in (ONE_MATERIAL, PROPERTY_RASTERS))
_KINDS = {"LAYER_BASES": "LAYER_KIND", "WATER_TABLE": "WATER_KIND", "FLOOR": "FLOOR_KIND"}
# Besides its namesake, a key replaces the file's other ways of saying the same.
_ALSO_REPLACES: dict[str, Sequence[str]] = {
    **dict.fromkeys(_WATER, _WATER),
    **{number: [raster] for number, raster in zip(_NUMBERS, _RASTERS)},
    **{raster: [number] for number, raster in zip(_NUMBERS, _RASTERS)},
    "MATERIALS": (*_NUMBERS, *_RASTERS),
}
Offers = dict[str, Callable[[], Any]]


def read_values(
    algorithm: QgsProcessingAlgorithm,
    parameters: Sequence[Parameter],
    raw: dict[str, Any],
    context: QgsProcessingContext,
) -> dict[str, Any]:
    def read(some: Sequence[Parameter], **more: Any) -> dict[str, Any]:
        return {each.key: each.read(algorithm.parameterDefinition(each.key), raw | more, context) for each in some}

    points = [each for each in parameters if isinstance(each, Point)]
    values = read([each for each in parameters if each not in points])
    if values.get("SITE") is not None:
        given = [each.key for each in parameters if each.from_site and each.is_set(raw, context)]
        unseen = [each for each in algorithm.inherits if each.key not in values]
        values |= {each.key: each.default for each in unseen}
        _inherit(
            values,
            [*parameters, *unseen],
            given + ["OUTLINE"] * (values.get("OUTLINE") is not None),
            passes_on=algorithm.section == "site",
        )
    for each in parameters:
        if each.required and each.from_site and values[each.key] is None:
            raise InputError(f"{each.key} ({each.label}) is missing. {each.help} Give it, or a SITE that has it.")
    return values | (read(points, **{HOME_CRS: values["DEM"].crs}) if points else {})


def _inherit(
    values: dict[str, Any], parameters: Sequence[Parameter], given: Collection[str], *, passes_on: bool
) -> None:
    """A tool that `passes_on` the site keeps even the parts that it has no key for."""
    site: SiteSource = values["SITE"]
    offers = site.offers()
    site.strata, site.explored = site.file.strata, site.file.explored
    site.warnings = list(_defaults_given(site, parameters, values, given))
    for key in (key for key in given if key != "SECTIONS"):
        gone = [each for each in dict.fromkeys((key, *_ALSO_REPLACES.get(key, ()))) if offers.pop(each, None)]
        for each in gone:
            offers.pop(_KINDS.get(each, ""), None)
        if gone:
            own = "the file's" if gone == [key] else f"the file's {', '.join(gone)}"
            site.notes.append(f"{key} is given beside SITE, and replaces {own}.")
    if "LAYER_BASES" in given:
        site.strata, site.explored = [] if "MATERIALS" in given else site.strata, None
    if "MATERIALS" in offers and any(each.key == "MATERIALS" and each.from_site for each in parameters):
        _change_materials(site, values, given, offers)
    if not _takes_section(values, parameters, given):
        offers.pop("SECTIONS", None)
    taken = [each.key for each in parameters if each.from_site and each.key in offers]
    values |= {key: offers[key]() for key in taken}
    site.inherited |= set(taken)
    unused = [key for key in offers if key not in values and key not in _KINDS.values()]
    if unused and not passes_on:
        site.notes.append(f"This tool has no use for these parts of SITE: {', '.join(unused)}.")
    _check_kinds(values)
    site.open_stages()
    site.warnings += _doubtful_overrides(site, values, given)


def _doubtful_overrides(site: SiteSource, values: dict[str, Any], given: Collection[str]) -> Iterator[str]:
    for key, kind in _KINDS.items():
        if kind in given and key in site.inherited and values[kind] == "depth" != site.file.given.get(kind.lower()):
            yield f"{kind} is depth, so the elevations that SITE has as {key} are read as depths. Leave it blank."
    if site.stages and "WATER_DEPTH" in given:
        yield "WATER_DEPTH is measured from the ground as it was before the earthworks, so their fill is dry."
    if site.stages and "WATER_TABLE" in given:
        yield "Where the earthworks cut below WATER_TABLE, the cut is taken as drained, unless it opens onto a pond."


def _defaults_given(
    site: SiteSource, parameters: Sequence[Parameter], values: dict[str, Any], given: Collection[str]
) -> Iterator[str]:
    """A model that was saved before there were site files holds every default as if it had been typed."""
    layers = {kind: key for key, kind in _KINDS.items()}
    for each in (each for each in parameters if each.key in given and layers.get(each.key) not in given):
        own = site.file.given.get(each.key.lower(), each.default)
        if values[each.key] == each.default != own:
            yield (
                f"{each.key} is {each.show(each.default)}, and replaces the {each.show(own)} of SITE. To keep the "
                f"site's, leave {each.key} blank."
            )


def _takes_section(values: dict[str, Any], parameters: Sequence[Parameter], given: Collection[str]) -> bool:
    """A slip surface of the user's own may lie anywhere, and has its own sections."""
    by_key = {each.key: each for each in parameters}
    if (
        "SECTIONS" not in by_key
        or not by_key["SECTIONS"].from_site
        or {"SECTIONS", "SLIP_SURFACE", "OUTLINE"} & {*given}
    ):
        return False
    return not any(by_key[key].is_given(values[key]) for key in ("SECTION_COUNT", "SECTION_SPACING") if key in by_key)


def _change_materials(site: SiteSource, values: dict[str, Any], given: Collection[str], offers: Offers) -> None:
    """Where the keys of a single material, or other water, meet the file's table."""
    single, entries = [key for key in (*_NUMBERS, *_RASTERS) if key in given], site.file.materials
    if all(name.upper() in single or f"{name.upper()}_RASTER" in single for name in REQUIRED):
        for key in ("MATERIALS", "LAYER_BASES", "LAYER_KIND"):
            offers.pop(key, None)
        site.strata = []
        site.notes.append(f"{', '.join(single)} are given beside SITE, and replace all its natural strata.")
        if any(fill for _, fill in site.file.earthworks):
            site.warnings.append(
                f"The fill of SITE keeps its own material: {single[0]} is only for the natural ground."
            )
        return
    if single and (len(entries) > 1 or set(single) & set(_RASTERS)):
        raise InputError(
            f"{single[0]} is given beside a SITE that has a table of materials, so it is not known what it replaces. "
            "Give MATERIALS instead; or all of COHESION, FRICTION and UNIT_WEIGHT, to have one material throughout."
        )
    changes = {key.lower(): values[key] for key in single}
    site.notes += [f"{key} is given beside SITE, and replaces that of '{entries[0].name}'." for key in single]
    values |= dict.fromkeys(single)
    if (water := [key for key in _WATER if key in given]) and any(each.values.get("ru") for each in entries):
        changes["ru"] = None
        site.notes.append(f"{water[0]} is given beside SITE, and replaces the ru of its materials.")
    changed = [replace(each, values=each.values | changes) for each in entries]
    offers["MATERIALS"] = lambda: held_materials(changed, "the site file", site.crs)


def _check_kinds(values: dict[str, Any]) -> None:
    for key, kind in {**_KINDS, "SLIP_SURFACE": "SLIP_KIND"}.items():
        first = values[key][0] if isinstance(values.get(key), list) else values.get(key)
        if values.get(kind) == "depth" and isinstance(first, HeldLine):
            raise InputError(f"{kind} is depth, but the lines of the section in SITE are elevations. Leave it out.")
