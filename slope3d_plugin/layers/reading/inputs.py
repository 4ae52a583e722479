"""The values of one run's parameters, and the one way in which its layers are brought into the local frame."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, cached_property, partial
from typing import Any, Callable

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from ...engine.errors import InputError
from ...engine.geometry.grid import overlap
from ...engine.geometry.polygons import Rings
from ...engine.geometry.terrain import Terrain
from ...engine.limits import TABLE_ROWS
from ...engine.places import with_places
from ...engine.site.drawn_section import Swept
from ...engine.site.finished_ground import grounds
from ...engine.site.materials import PROPERTIES
from ...engine.site.table_field import TableField
from ...engine.site.units import HEIGHT_UNITS
from ..frame import Crs, Frame, describe, near_longitude, reproject
from .header import Header
from .held import HeldLine, HeldRows, local
from .marks import check_cells
from .raster_marks import ANY_VALUES, Content
from .rasters import RasterField, RasterSource
from .row import Row
from .source import Source
from .stated_units import agreed_unit, length_unit, property_factor
from .table_fields import with_name
from .tables import read_table
from .unused import name_unused, pass_over_namesakes
from .vectors import Feature, VectorSource

# The layers that say where on a large DEM the site is, most telling first.
_SITE_KEYS = ("OUTLINE", "PROFILE", "PLANES", "AREA", "SLIP_SURFACE", "SECTIONS")
_HOME_KEYS = ("DEM", "POINTS", "BREAKLINES", "ALIGNMENT")
_STEPPED_KEYS = ("DEM", "SLIP_SURFACE", "START")
_MOST_SKIPPED = 10
_DEPTH_KEYS = ("DEPTH_RASTER", "BOREHOLES")


class Inputs:
    """`values` maps each key to a number, text, list, RasterSource or VectorSource; None if it was left out."""

    log: Callable[[str], None]
    alert: Callable[[str], None]

    def __init__(self, values: dict[str, Any], context: QgsCoordinateTransformContext) -> None:
        self.values, self._context = values, context
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.is_section_metric = True  # until a typed one turns out not to be

    def __getitem__(self, key: str) -> Any:
        """A parameter's value; None also if this algorithm has no such parameter."""
        return self.values.get(key)

    def sibling(self, values: dict[str, Any]) -> Inputs:
        """Other inputs within this run. They keep their warnings to themselves."""
        other = Inputs(values, self._context)
        other.log, other.alert, other.notes = self.log, lambda _: None, self.notes
        return other

    def placed(self, message: str) -> str:
        """A message with its places in the user's coordinates."""
        return with_places(message, lambda x, y: self.frame.place(x, y))

    def warn(self, message: str) -> None:
        message = self.placed(message)
        if message not in self.warnings:
            self.warnings.append(message)
            self.alert(message)

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)
            self.log(message)

    def explain(self, error: Exception) -> str:
        """An error's message, with its place in the user's coordinates."""
        where = getattr(error, "where", None)
        text = self.placed(str(error) if where is None else f"{error} Look near {self.frame.place(*where)}.")
        undeclared = [warning for warning in self.warnings if "does not declare" in warning]
        return " ".join([text, *undeclared]) if "NoData" in text or "covers only" in text else text

    @cached_property
    def frame(self) -> Frame:
        home = next((self[key] for key in _HOME_KEYS if self[key] is not None), None)
        if home is None:
            return Frame(Crs(), (0.0, 0.0), self._context)
        box = home.extent or (0.0, 0.0, 0.0, 0.0)
        centre = np.array([box[0] + box[2], box[1] + box[3]]) / 2
        site = next((self[key] for key in _SITE_KEYS if self[key] is not None and self[key].extent), None)
        if self["CENTER"] is not None:
            centre = np.clip(self["CENTER"], box[:2], box[2:])
        elif site is not None:
            middle = np.reshape(site.extent, (2, 2)).mean(axis=0)
            try:
                x, y = reproject(middle[:1], middle[1:], site.crs, home.crs, self._context)
                x = near_longitude(x, centre[0]) if home.crs.isGeographic() else x
                centre = np.clip(np.ravel([x, y]), box[:2], box[2:])
            except InputError as error:
                raise InputError(f"{site.key} does not overlap {home.key}. {error}") from error
        is_set = self["Z_UNIT"] in HEIGHT_UNITS
        z_unit = HEIGHT_UNITS[self["Z_UNIT"]] if is_set else agreed_unit(home.statements)
        frame = Frame(home.crs, (float(centre[0]), float(centre[1])), self._context, z_unit)
        frame.z_unit_is_set, frame.full_home = is_set, home.full_crs
        if not home.crs.isValid() and not isinstance(home, HeldLine):
            self.warn(f"{home.key} has no CRS. Its coordinates are taken as metres, and all layers as sharing them.")
        self.log(frame.summary)
        return frame

    def _check_crs(self, source: Source) -> None:
        if self.frame.home.isValid() and not source.crs.isValid():
            self.warn(f"{source.key} '{source.name}' has no CRS. It is taken to be in {describe(self.frame.home)}.")

    def holds_depths(self, key: str) -> bool:
        """SLIP_KIND says that of SLIP_SURFACE and START, WATER_KIND of WATER_TABLE, and so on."""
        subject = "SLIP" if key == "START" else key.partition("_")[0]
        return key in _DEPTH_KEYS or self[f"{subject}_KIND"] == "depth"

    def length_unit(self, source: Source) -> float:
        is_raster = isinstance(source, RasterSource)
        return length_unit(source, self.frame, self, is_depth=self.holds_depths(source.key), is_raster=is_raster)

    def field(self, source: RasterSource, *, length: bool, declared: TableField | None = None) -> RasterField:
        """A raster in the engine's unit.

        One that holds no lengths holds what is `declared`, or else the property that its key names.
        """
        self._check_crs(source)
        key = source.key
        if length:
            content = Content(None, self.holds_depths(key), key in _STEPPED_KEYS, key == "DEM")
            factor = self.length_unit(source)
        else:
            declared = declared or PROPERTIES[key.removesuffix("_RASTER").lower()]
            unit = "" if declared is ANY_VALUES else source.header.band_unit
            content, factor = Content(declared), property_factor(source.label, unit, declared)
        try:
            return RasterField(source, self.frame, self.warn, factor, content)
        except InputError as error:
            raise InputError(str(error) if key in str(error) else f"{key}: {error}") from error

    @cached_property
    def dem(self) -> RasterField | Swept:
        """The ground before any earthworks, from which depths are measured."""
        if isinstance(self["DEM"], HeldLine):
            return self["DEM"].surface(self.frame)  # type: ignore[no-any-return]
        dem = self.field(self["DEM"], length=True)
        west, south, east, north = dem.source.extent
        if not self.frame.home.isGeographic() and max(abs(west), abs(east) / 2, abs(south) * 2, abs(north) * 2) <= 180:
            sample = dem.sample_window()
            steps = np.abs(np.concatenate([np.diff(sample, axis=0).ravel(), np.diff(sample, axis=1).ravel()]))
            steps = steps[steps > 0]
            if dem.grid.cell < 0.02 and steps.size and np.median(steps) > 100 * dem.grid.cell:
                raise InputError(
                    f"The coordinates of DEM are plainly degrees, but it has {describe(self.frame.home)}: the ground "
                    "would be vertical. Assign its geographic CRS, such as EPSG:4326."
                )
        return dem

    @cached_property
    def stages(self) -> list[tuple[RasterField, str | None]]:
        """The site's earthworks: each new ground, with the name of its fill."""
        return [
            (self.field(ground, length=True), fill) for ground, fill in (self["SITE"].stages if self["SITE"] else ())
        ]

    @cached_property
    def terrain(self) -> Terrain:
        """The finished ground."""
        changes = [(ground, fill is not None) for ground, fill in self.stages]
        return Terrain(grounds(self.dem, changes)[-1], self.dem.grid)

    @property
    def explored(self) -> Rings | None:
        site = self["SITE"]
        return site and site.explored and [local(self.frame, ring, site.crs) for ring in site.explored]

    def warn_if_cropped(self) -> None:
        """For tools that would take the whole DEM."""
        if isinstance(self.dem, RasterField):
            self.dem.warn_if_cropped()

    def sources(self, key: str) -> list[Any]:
        """The layers of a parameter that takes one or several."""
        given = self[key] or []
        return given if isinstance(given, list) else [given]

    def surfaces(self, key: str) -> list[Any]:
        """Like `rasters`, for a key whose place the lines of a section may take."""
        held = [each.surface(self.frame) for each in self.sources(key) if isinstance(each, HeldLine)]
        self._check_overlap(held)
        return held or self.rasters(key)

    def rasters(self, key: str, *, length: bool = True, declared: TableField | None = None) -> list[RasterField]:
        """The rasters of a parameter, each of which must overlap the DEM."""
        if self[key] and self["DEM"] is None:
            raise InputError(f"{key} needs a DEM. Give one, or leave {key} out.")
        fields = [
            self.field(source, length=length and declared is None, declared=declared) for source in self.sources(key)
        ]
        self._check_overlap(fields)
        return fields

    def _check_overlap(self, fields: Sequence[RasterField | Swept]) -> None:
        for field in fields:
            if overlap(field.grid.bounds, self.dem.grid.bounds) is None:
                raise InputError(
                    f"{field.label} does not overlap DEM. Check that both have the right CRS, and cover the site."
                )

    def raster(self, key: str, *, length: bool = True, declared: TableField | None = None) -> RasterField | None:
        return next(iter(self.rasters(key, length=length, declared=declared)), None)

    def features(
        self, key: str, kinds: Sequence[str], limit: int = TABLE_ROWS, chosen: Mapping[str, str] | None = None
    ) -> list[Feature]:
        """The features of a parameter's layers; none if it was left out."""
        return [each for source in self.sources(key) for each in self.features_of(source, kinds, limit, chosen)]

    def features_of(
        self,
        source: VectorSource | HeldRows,
        kinds: Sequence[str],
        limit: int = TABLE_ROWS,
        chosen: Mapping[str, str] | None = None,
    ) -> list[Feature]:
        if isinstance(source, HeldRows):
            return source.features(self)
        self._check_crs(source)
        header = Header(
            source.key,
            list(source.fields),
            with_name(source.declared),
            chosen=chosen,
            length_unit=cache(partial(self.length_unit, source)),
            aliases=source.fields,
        )
        features = source.read(self.frame, header, kinds, limit, self)
        source.name_other_layers(self)
        self.check_table([feature.row for feature in features])
        return features

    def table(self, key: str) -> list[Row]:
        """The rows of a table, whose geometry is not wanted."""
        return self.rows_of(self[key])

    def rows_of(self, source: VectorSource | HeldRows) -> list[Row]:
        if isinstance(source, HeldRows):
            return [feature.row for feature in source.features(self)]
        rows = read_table(source, self)
        self.check_table(rows)
        return rows

    def check_table(self, rows: Sequence[Row]) -> None:
        """Name what is not used of a table or a layer, and question its marks for "missing"."""
        pass_over_namesakes(rows)
        name_unused(rows, self)
        check_cells(rows, self)

    def usable(
        self, key: str, kinds: Sequence[str], limit: int = TABLE_ROWS, chosen: Mapping[str, str] | None = None
    ) -> list[Feature]:
        """Like `features`, but a feature with a bad geometry is skipped with a warning, unless all are bad."""
        return self.without_bad(self.features(key, kinds, limit, chosen))

    def choice_of(self, declared: TableField, key: str) -> dict[str, str]:
        """The column that the parameter `key` picks for a field, as `features` takes it."""
        return {} if self[key] is None else {declared.name: self[key]}

    def without_bad(self, found: Sequence[Feature]) -> list[Feature]:
        bad = [feature for feature in found if feature.problem]
        if bad and len(bad) == len(found):
            raise InputError(bad[0].problem)
        for feature in bad[:_MOST_SKIPPED]:
            self.warn(f"Skipped: {feature.problem}")
        if len(bad) > _MOST_SKIPPED:
            self.warn(f"Skipped: {len(bad) - _MOST_SKIPPED:,} more features, for such reasons.")
        return [feature for feature in found if not feature.problem]

    def polygon(self, key: str) -> Rings | None:
        """All polygons of a layer as one area."""
        return [ring for feature in self.features(key, ("polygon",)) for ring in feature.rings] or None
