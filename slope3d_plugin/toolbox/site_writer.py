"""Writes the site of a run as a site file, with the files that go beside it."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..engine.files.material_entry import MaterialEntry
from ..engine.files.section_entry import section_json
from ..engine.files.seepage_file import StoredSeepage, write_seepage
from ..engine.files.site_file import CHOICES, KIND_KEYS, NUMBERS, PROPERTY_RASTERS, RASTERS, WithoutQgis
from ..engine.files.site_text import site_text
from ..engine.geometry.arrays import Array
from ..engine.geometry.grid import Grid
from ..engine.geometry.polygons import Rings
from ..engine.site.zones import plain_name
from ..layers.frame import describe
from ..layers.reading.heads import read_head_points
from ..layers.reading.held import LINE_KEYS, HeldLine, HeldRows, HeldSection
from ..layers.reading.loads import loads_of
from ..layers.reading.materials import material_entries
from ..layers.reading.rasters import RasterSource
from ..layers.reading.seepage import stored_seepage
from ..layers.reading.site_source import crs_text
from ..layers.reading.source import Source
from ..layers.reading.supports import drawn_supports, is_typed, typed_supports
from ..layers.rows.heads import head_rows
from ..layers.rows.loads import load_rows
from ..layers.rows.supports import support_rows
from ..layers.writing.kept_layers import as_it_is, companion_name, copy_raster
from ..layers.writing.output_table import Table
from ..layers.writing.raster_file import RasterWriter
from .job import Job
from .keys.site_keys import WHOLE_SITE


class SiteWriter:
    """It starts with the site as the run has it, and a builder then changes `members`.

    Coordinates are those of the DEM's CRS. The members that it is to be `without` are not written, nor are their files.
    """

    def __init__(
        self, job: Job, section: HeldSection | None = None, without: Collection[str] = (), key: str = "OUTPUT"
    ) -> None:
        self._without, self._key = without, key
        self._job, self._frame, site = job, job.frame, job["SITE"]
        self._final, self._folder = Path(job.outputs.finals[key]).absolute(), job.outputs.paths[key].parent
        is_true = job.frame.crs == job.frame.home
        self._obstacles = [] if is_true else [f"{describe(job.frame.home)} is not true to scale"]
        materials, held = material_entries(job), section or (site and site.section)
        drawn = held and self._section(held)
        self.members: dict[str, Any] = {
            "title": job.run_name or (site and site.file.title),
            "crs": crs_text(job.frame.home),
            **{name: self._raster(job[name.upper()], name) for name in RASTERS if name not in without},
            "layer_bases": self._rasters("LAYER_BASES", "base"),
            "piezometric_surfaces": self._rasters("PIEZOMETRIC_SURFACES", "piezometric"),
            "heads_3d": None if "heads_3d" in without else self._heads(),
            **self._plain_values(),
            "materials": [each.json() for each in materials],
            "spare_materials": [each.json() for each in self._spares(materials)],
            "strata": [] if site is None or (drawn and drawn["strata"]) else site.strata,
            "loads": [entry for n, each in enumerate(job.sources("LOADS"), 1) for entry in self._loads(each, n)],
            "supports": [
                entry for n, each in enumerate(job.sources("SUPPORTS"), 1) for entry in self._supports(each, n)
            ],
            "section": drawn,
            "earthworks": [
                {"ground": self._raster(ground, f"earthworks {number}"), "fill": fill}
                for number, (ground, fill) in enumerate(site.stages if site else (), 1)
            ],
            "explored": self.on_map(job.explored or []),
            "explored_depth": site.file.explored_depth if job.explored else None,
        }
        if site is not None and site.has_seepage and "seepage" not in without:
            self.add_seepage(stored_seepage(job))

    def add_seepage(self, stored: StoredSeepage) -> None:
        name = self.members["seepage"] = self._claim("seepage", ".npz")
        with self._job.outputs.writing(self._key):
            write_seepage(self._folder / name, stored.moved(lambda points: self.on_map([points])[0]))

    def _plain_values(self) -> dict[str, Any]:
        """The numbers and choices that are not defaults. A tool may use a site key's name for something of its own."""
        job, own = self._job, {each.key for each in self._job.parameters if not each.from_site}
        # Without its layer, a kind would apply to one that the tool writes, or that is given later.
        own |= {kind.upper() for key, kind in KIND_KEYS.items() if not job[key.upper()]}
        plain = [each for each in WHOLE_SITE if each.key.lower() in (*NUMBERS, *CHOICES) and each.key not in own]
        return {
            each.key.lower(): job[each.key]
            for each in plain
            if each.is_given(job[each.key]) and each.key.lower() not in self._without
        }

    def on_map(self, lines: Sequence[Array]) -> Rings:
        return [np.column_stack(self._frame.from_local(*line[:, :2].T)) for line in lines]

    @contextmanager
    def new_raster(self, role: str, grid: Grid) -> Iterator[tuple[str, RasterWriter]]:
        """Elevations that go beside the site file, and the entry that names them."""
        name = self._claim(role, ".tif")
        with self._job.outputs.raster_beside(self._key, name, grid) as writer:
            yield name, writer

    def keep_only(self, names: Sequence[str]) -> None:
        """Make spares of the materials that no stratum has."""
        wanted, every = set(map(plain_name, names)), self.members["materials"] + self.members["spare_materials"]
        self.members["materials"] = [each for each in every if plain_name(each["name"]) in wanted]
        self.members["spare_materials"] = [each for each in every if plain_name(each["name"]) not in wanted]

    def write(self) -> None:
        units = WithoutQgis(self._frame.unit, self._frame.z_unit)._asdict()
        facts = {"obstacle": self._obstacles[0]} if self._obstacles else units
        self._job.outputs.write_text(self._key, site_text({**self.members, "without_qgis": facts}))

    def _claim(self, role: str, suffix: str) -> str:
        name = companion_name(self._final, role, suffix)
        self._job.outputs.expect(self._key, [name])
        return name

    def _check_crs(self, source: Source) -> None:
        if source.crs.isValid() and source.crs != self._frame.home:
            self._obstacles.append(f"{source.label} has another CRS than the ground")

    def _raster(self, source: Any, role: str) -> Any:
        if not isinstance(source, RasterSource):
            return None
        is_length = role not in PROPERTY_RASTERS
        field = self._job.field(source, length=is_length)
        self._check_crs(source)
        if not math.isclose(field.factor, self._frame.z_unit if is_length else 1.0):
            self._obstacles.append(f"{source.label} has a unit of its own")
        if not self._job["COPY_LAYERS"] and (entry := as_it_is(source, self._final)):
            return entry
        name = self._claim(role, ".tif")
        with self._job.outputs.writing(self._key):
            copy_raster(field, self._folder / name)
        self._job.note(f"{source.label} is saved beside the site file, as {name}.")
        return name

    def _rasters(self, key: str, role: str) -> list[Any]:
        sources = [] if key.lower() in self._without else self._job.sources(key)
        entries = (self._raster(each, f"{role} {number}") for number, each in enumerate(sources, 1))
        return list(filter(None, entries))

    def _heads(self) -> Any:
        source = self._job["HEADS_3D"]
        if source is None:
            return None
        return self._in_place(source) or self._copy(
            source, "heads", "point", head_rows(self._frame, *read_head_points(self._job))
        )

    def _in_place(self, source: Any) -> Any:
        """The entry of a vector layer, if that can stay where it is."""
        entry = None if self._job["COPY_LAYERS"] else as_it_is(source, self._final)
        if entry:
            self._check_crs(source)
        return entry

    def _copy(self, source: Source, role: str, kind: str, rows: Table) -> str:
        name = self._claim(role, ".gpkg")
        with self._job.outputs.writing(self._key):
            self._job.outputs.write_table_file(self._folder / name, rows, kind)
        self._job.note(f"{source.label} is saved beside the site file, as {name}.")
        return name

    def _loads(self, source: Any, number: int) -> Iterator[Any]:
        if isinstance(source, HeldRows):
            return
        if entry := self._in_place(source):
            yield entry
            return
        loads = loads_of(self._job, source)
        for kind in dict.fromkeys(load.kind for load in loads):
            rows = load_rows(self._frame, [load for load in loads if load.kind == kind])
            yield self._copy(source, f"loads {number} {kind}s", kind, rows)

    def _supports(self, source: Any, number: int) -> Iterator[Any]:
        if is_typed(source):
            return
        if entry := self._in_place(source):
            yield entry
            return
        supports = drawn_supports(self._job, source)
        for kind in dict.fromkeys(each.kind for each in supports):
            rows = support_rows(self._frame, [each for each in supports if each.kind == kind])
            yield self._copy(source, f"supports {number} {kind}s", kind, rows)

    def _spares(self, materials: Sequence[MaterialEntry]) -> list[MaterialEntry]:
        """Those of the earlier site that `materials` do not replace: its spares, and any that it still names."""
        site = self._job["SITE"]
        if site is None:
            return []
        named = {plain_name(name) for name in (*site.strata, *(fill for _, fill in site.stages)) if name}
        earlier = [
            *(each for each in site.file.materials if plain_name(each.name) in named),
            *site.file.spare_materials,
        ]
        present = {plain_name(each.name) for each in materials}
        return [replace(each, rings=None) for each in earlier if plain_name(each.name) not in present]

    def _section(self, held: HeldSection) -> dict[str, Any]:
        """Without the lines that keys have replaced."""
        job, section = self._job, held.placed.section
        replaced = [name for name, key in LINE_KEYS.items() if key in job.values and not isinstance(job[key], HeldLine)]
        replaced += [name for name, key in LINE_KEYS.items() if key.lower() in self._without]
        has_rasters = any(isinstance(each, RasterSource) for each in job.sources("LAYER_BASES"))
        has_strata = job["SITE"] is None or (job["SITE"].strata and not has_rasters)
        has_heads = any(isinstance(each, RasterSource) for each in job.sources("PIEZOMETRIC_SURFACES"))
        kept = replace(
            section,
            strata=section.strata if has_strata else (),
            piezometric=() if has_heads or "piezometric_surfaces" in self._without else section.piezometric,
            lines={name: line for name, line in section.lines.items() if name not in replaced},
            loads=section.loads if any(isinstance(each, HeldRows) for each in job.sources("LOADS")) else (),
            supports=[row for each in job.sources("SUPPORTS") if is_typed(each) for row in typed_supports(job, each)],
        )
        line = None if held.placed.line is None else self.on_map([held.sweep(self._frame).alignment.line])[0]
        return section_json(replace(held.placed, section=kept, line=line))
