"""The values of a run: those given, and then those of its site file that nothing given replaces."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext

from ..engine.errors import InputError
from ..engine.files.site_file import KIND_KEYS, ONE_MATERIAL, PROPERTY_RASTERS
from ..layers.reading.held import HeldLine, held_materials
from ..layers.reading.materials import REQUIRED
from ..layers.reading.site_source import SiteSource
from .kinds.map_inputs import HOME_CRS, Point
from .kinds.value_inputs import Parameter

_WATER = ("WATER_TABLE", "WATER_DEPTH", "RU")
_NUMBERS, _RASTERS = ([name.upper() for name in names] for names in (ONE_MATERIAL, PROPERTY_RASTERS))
_KINDS = {key.upper(): kind.upper() for key, kind in KIND_KEYS.items()}
# Besides its namesake, a key replaces the file's other ways of saying the same.
_ALSO_REPLACES: dict[str, Sequence[str]] = {
    **dict.fromkeys(_WATER, _WATER),
    **{number: [raster] for number, raster in zip(_NUMBERS, _RASTERS)},
    **{raster: [number] for number, raster in zip(_NUMBERS, _RASTERS)},
    "MATERIALS": (*_NUMBERS, *_RASTERS),
}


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
        values["SITE"].beside = {key: values[key] for key in given}
        _Inheritance(values, [*parameters, *unseen], given).settle(passes_on=algorithm.section == "site")
    for each in parameters:
        if each.required and each.from_site and values[each.key] is None:
            raise InputError(f"{each.key} ({each.label}) is missing. {each.help} Give it, or a SITE that has it.")
    return values | (read(points, **{HOME_CRS: values["DEM"].crs}) if points else {})


def values_with(
    values: dict[str, Any],
    parameters: Sequence[Parameter],
    site: SiteSource | None,
    numbers: dict[str, float],
    kept: Collection[str],
) -> dict[str, Any]:
    """A run's values with another `site`, if one is given, and with `numbers` in place of its own.

    Keys that were given beside the run's site go with this one too. If it had none, only the `kept` ones do.
    """
    replaced = {other for key in numbers for other in _ALSO_REPLACES.get(key, ())}
    if site is None:
        return values | dict.fromkeys(replaced) | numbers
    own = {key: values[key] for key in kept if values[key] is not None}
    beside = own if values["SITE"] is None else values["SITE"].beside
    given = {key: value for key, value in beside.items() if key not in replaced} | numbers
    found = values | {each.key: each.default for each in parameters if each.from_site} | given | {"SITE": site}
    _Inheritance(found, parameters, given, keeps_section=True).settle(passes_on=False)
    if values["SITE"] is None:
        lost = [
            each.key
            for each in parameters
            if each.from_site and each.is_given(values[each.key]) and each.key not in given
        ]
        has = {other for key in (*site.inherited, *given) for other in (key, *_ALSO_REPLACES.get(key, ()))}
        site.warnings += [
            f"{key} is not used: its own site takes the place of the run's, and has none."
            for key in lost
            if key not in has
        ]
    return found


class _Inheritance:
    """Fills in a run's `values` from its site. `given` are the site keys that the user set."""

    def __init__(
        self,
        values: dict[str, Any],
        parameters: Sequence[Parameter],
        given: Collection[str],
        *,
        keeps_section: bool = False,
    ) -> None:
        self.values, self.given, self._keeps_section = values, given, keeps_section
        self.declared = {each.key: each for each in parameters}
        self.takes = [each.key for each in parameters if each.from_site]
        self.site: SiteSource = values["SITE"]
        self.offers = self.site.offers()

    def settle(self, *, passes_on: bool) -> None:
        """A tool that `passes_on` the site keeps even the parts that it has no key for."""
        site, offers = self.site, self.offers
        if not (self._keeps_section or self._takes_section()):
            offers.pop("SECTIONS", None)
        self._drop_replaced()
        if "MATERIALS" in offers and "MATERIALS" in self.takes:
            self._meet_materials()
        site.inherited = {key for key in self.takes if key in offers}
        self.values |= {key: offers[key]() for key in self.takes if key in offers}
        unused = [key for key in offers if key not in self.values and key not in _KINDS.values()]
        if unused and not passes_on:
            site.notes.append(f"This tool has no use for these parts of SITE: {', '.join(unused)}.")
        self._check_kinds()
        site.open_stages()
        site.warnings += [*self._defaults_given(), *self._doubtful_overrides()]

    def _takes_section(self) -> bool:
        """A body of the user's own may lie anywhere, and has its own sections."""
        if "SECTIONS" not in self.takes:
            return False
        own = ("SECTIONS", "SLIP_SURFACE", "OUTLINE", "SECTION_COUNT", "SECTION_SPACING")
        return not any(self.declared[key].is_given(self.values[key]) for key in own if key in self.declared)

    def _drop_replaced(self) -> None:
        site = self.site
        for key in self.given:
            gone = [each for each in dict.fromkeys((key, *_ALSO_REPLACES.get(key, ()))) if self.offers.pop(each, None)]
            for each in (key, *gone):
                self.offers.pop(_KINDS.get(each, ""), None)
            if gone:
                own = "the file's" if gone == [key] else f"the file's {', '.join(gone)}"
                site.notes.append(f"{key} is given beside SITE, and replaces {own}.")
        other_water = [key for key in (*_WATER, "HEADS_3D") if key in self.given]
        site.has_seepage = site.file.seepage is not None and not other_water
        if site.file.seepage is not None and other_water:
            site.warnings.append(
                f"{other_water[0]} replaces the seepage of SITE. To use that, leave {other_water[0]} blank."
            )
        has_bases = "LAYER_BASES" in self.given
        site.strata = [] if has_bases and "MATERIALS" in self.given else site.file.strata
        site.explored = None if has_bases else site.file.explored

    def _meet_materials(self) -> None:
        """Where the keys of a single material, or other water, meet the file's table."""
        single = [key for key in (*_NUMBERS, *_RASTERS) if key in self.given]
        if all(name.upper() in single or f"{name.upper()}_RASTER" in single for name in REQUIRED):
            self._drop_materials(single)
        elif single and (len(self.site.file.materials) > 1 or set(single) & set(_RASTERS)):
            raise InputError(
                f"{single[0]} is given beside a SITE that has a table of materials, so it is not known what it "
                "replaces. Give MATERIALS instead; or all of COHESION, FRICTION and UNIT_WEIGHT, for one material."
            )
        else:
            self._change_materials(single)

    def _drop_materials(self, single: Sequence[str]) -> None:
        site = self.site
        for key in ("MATERIALS", "LAYER_BASES", "LAYER_KIND"):
            self.offers.pop(key, None)
        site.strata = []
        site.notes.append(f"{', '.join(single)} are given beside SITE, and replace all its natural strata.")
        if any(fill for _, fill in site.file.earthworks):
            site.warnings.append(f"The fill of SITE keeps its material: {single[0]} is only for the natural ground.")

    def _change_materials(self, single: Sequence[str]) -> None:
        site, entries = self.site, self.site.file.materials
        changes = {key.lower(): self.values[key] for key in single}
        site.notes += [f"{key} is given beside SITE, and replaces that of '{entries[0].name}'." for key in single]
        self.values |= dict.fromkeys(single)
        water = [key for key in _WATER if key in self.given]
        if water and any(each.values.get("ru") for each in entries):
            changes["ru"] = None
            site.notes.append(f"{water[0]} is given beside SITE, and replaces the ru of its materials.")
        changed = [replace(each, values=each.values | changes) for each in entries]
        self.offers["MATERIALS"] = lambda: held_materials(changed, "the site file", site.crs)

    def _check_kinds(self) -> None:
        for key, kind in {**_KINDS, "SLIP_SURFACE": "SLIP_KIND"}.items():
            value = self.values.get(key)
            if self.values.get(kind) == "depth" and isinstance(
                value[0] if isinstance(value, list) else value, HeldLine
            ):
                raise InputError(f"{kind} is depth, but the lines of the section in SITE are elevations. Leave it out.")

    def _defaults_given(self) -> Iterator[str]:
        """A model that was saved before there were site files holds every default as if it had been typed."""
        with_own_layer = [kind for key, kind in _KINDS.items() if key in self.given]
        for each in (self.declared[key] for key in self.given if key not in with_own_layer):
            own = self.site.file.given.get(each.key.lower(), each.default)
            if self.values[each.key] == each.default != own:
                yield (
                    f"{each.key} is {each.show(each.default)}, and replaces the {each.show(own)} of SITE. To keep the "
                    f"site's, leave {each.key} blank."
                )

    def _doubtful_overrides(self) -> Iterator[str]:
        site = self.site
        for key, kind in _KINDS.items():
            is_reread = kind in self.given and key in site.inherited
            if is_reread and self.values[kind] == "depth" != site.file.given.get(kind.lower()):
                yield f"{kind} is depth, so the elevations that SITE has as {key} are read as depths. Leave it blank."
        if "HEADS_3D" in site.inherited and (water := [key for key in _WATER if key in self.given]):
            yield f"SITE has HEADS_3D, which still gives the pore pressures. {water[0]} only sets where water ponds."
        if site.stages and "WATER_DEPTH" in self.given:
            yield "WATER_DEPTH is measured from the ground as it was before the earthworks, so their fill is dry."
        if site.stages and "WATER_TABLE" in self.given:
            yield "Where the earthworks cut below WATER_TABLE, the cut is drained, unless it opens onto a pond."
