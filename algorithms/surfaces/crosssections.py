"""Sections through ground, slip surface, strata and water."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ...slope3d_plugin.engine.places import by_name
from ...slope3d_plugin.engine.studies.cross_sections import CutBody, cut_body
from ...slope3d_plugin.layers.reading.cases import Case, read_cases, read_sections
from ...slope3d_plugin.layers.reading.materials import REQUIRED
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.rows.cross_sections import cross_section_rows, station_rows
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.palette import SLIP_COLOUR
from ...slope3d_plugin.report.dxf import sections_dxf
from ...slope3d_plugin.report.sections.cross_sections import describe_cross_sections
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.each_body import for_each
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, output_keys, section_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import FileOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.unused import Unused

_NO_STRENGTH = Unused(lambda job: True, "a drawing needs no strength", expected=True)


class CrossSections(Algorithm):
    key = "crosssections"
    title = "Cross-sections"
    section = "surfaces"
    summary = (
        "Sections parallel to the slide through ground, slip surface, strata and water: lines, a station table, "
        "drawings and DXF."
    )
    use_when = "to check a model by eye, or to take its sections to CAD or to a 2D program. No strength is needed."
    avoid_when = "for an FS: use Compare methods in 2D, or MSTAB-3D."
    then = "Analyse the same sections with Compare methods in 2D."
    inputs = (
        *body_keys.BODY,
        *(each.but(advanced=each.key == "SLICES") for each in section_keys.SECTION_CHOICE),
        site_keys.LAYER_BASES,
        site_keys.MATERIALS.but(label="Materials table"),
        *site_keys.some("WATER_TABLE", "WATER_DEPTH", "LAYER_KIND", "WATER_KIND"),
        *site_keys.some("COHESION", "FRICTION", advanced=True, unused=(_NO_STRENGTH,)),
        *site_keys.some("UNIT_WEIGHT", advanced=True),
        *site_keys.some("PIEZOMETRIC_SURFACES", "PIEZOMETRIC_KIND", "HEADS_3D", "CRACK_DEPTH"),
        *site_keys.some("WEAK_SURFACE", "WEAK_KIND", "WEAK_COHESION", "WEAK_FRICTION"),
        body_keys.DIRECTION,
        body_keys.CELL_SIZE,
        site_keys.Z_UNIT,
    )
    products = (
        output_keys.SECTIONS_OUTPUT.but(help="Each section along its slip surface, with Z.", style=SLIP_COLOUR),
        TableOutput(
            "OUTPUT_STATIONS",
            "Stations",
            "Elevations of ground, slip surface, water and strata at each station, in metres.",
            style="#333333",
            geometry="point",
        ),
        FileOutput(
            "OUTPUT_DXF",
            "DXF drawing",
            "Station against elevation in metres, each line on its own layer.",
            suffix="dxf",
        ),
        output_keys.REPORT,
    )
    values = (output_keys.VOLUME, output_keys.AZIMUTH, Value("COUNT", "Number of sections"))

    def execute(self, job: Job) -> None:
        cases = read_cases(job, read_site(job, REQUIRED))
        found = for_each(job, cases, partial(self._cut, job))
        job.warn_all(by_name("Body", [(case.name, body.warnings()) for case, body in found.items()], len(cases)))
        drawings = [
            (section.name if len(cases) == 1 else f"{case.name}/{section.name}", lines)
            for case, body in found.items()
            for section, lines in body.lines.items()
        ]
        first = next(iter(found.values()))
        job.results |= {"VOLUME": first.slide.body.volume, "AZIMUTH": first.azimuth, "COUNT": len(drawings)}
        self._write_tables(job, cases, found)
        if job.outputs.wants("OUTPUT_DXF"):
            job.outputs.write_text("OUTPUT_DXF", sections_dxf(drawings))
        if report := job.report():
            describe_cross_sections(report, first, drawings)

    def _cut(self, job: Job, case: Case) -> CutBody:
        azimuth = case.slide.direction(method_keys.options(job))
        return cut_body(case.slide, azimuth, read_sections(job, case, azimuth))

    def _write_tables(self, job: Job, cases: Sequence[Case], found: dict[Case, CutBody]) -> None:
        sections, stations = Table(), Table()
        for case in cases:
            if case in found:
                sections.extend(cross_section_rows(job.frame, found[case]), body=case.name)
                stations.extend(station_rows(job.frame, found[case]), body=case.name)
            else:
                sections.add(body=case.name, status=case.problem)
        job.outputs.write_table("OUTPUT", sections)
        job.outputs.write_table("OUTPUT_STATIONS", stations)
