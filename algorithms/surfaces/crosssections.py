"""Sections through ground, slip surface, strata and water."""

from __future__ import annotations

import numpy as np

from ...slope3d_plugin.engine.analysis.slide import Slide
from ...slope3d_plugin.engine.body.section_lines import section_lines
from ...slope3d_plugin.engine.progress import steps
from ...slope3d_plugin.engine.studies.section_set import Section
from ...slope3d_plugin.layers.reading.materials import REQUIRED
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.dxf import sections_dxf
from ...slope3d_plugin.report.figures.plan import Plan
from ...slope3d_plugin.report.figures.section_view import section_figure
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.bodies import for_each, read_cases
from ...slope3d_plugin.toolbox.forces import point_table
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, output_keys, section_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import FileOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.sections import SECTIONS_OUTPUT, chosen_sections, section_warnings, slip_geometry

_DRAWN = 20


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
    inputs = (
        *body_keys.BODY,
        *(each.but(advanced=each.key == "SLICES") for each in section_keys.SECTION_CHOICE),
        site_keys.LAYER_BASES,
        site_keys.MATERIALS.but(label="Materials table"),
        site_keys.WATER_TABLE,
        site_keys.WATER_DEPTH,
        *(each.but(advanced=True) for each in (site_keys.COHESION, site_keys.FRICTION, site_keys.UNIT_WEIGHT)),
        body_keys.DIRECTION,
        body_keys.CELL_SIZE,
        site_keys.Z_UNIT,
    )
    products = (
        SECTIONS_OUTPUT.but(help="Each section along its slip surface, with Z.", style="#c0141c"),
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

        def cut(slide: Slide) -> tuple[Slide, float, list[Section]]:
            azimuth = slide.direction(method_keys.options(job))
            return slide, azimuth, chosen_sections(job, slide, azimuth)

        found = for_each(job, cases, cut)
        table, stations, drawings = Table(), Table(), []
        for case in cases:
            if case not in found:
                table.add(body=case.name, status=case.problem)
                continue
            slide, _, sections = found[case]
            for warning in (*slide.body.warnings(), *section_warnings(sections)):
                job.warn(warning if len(cases) == 1 else f"Body {case.name}: {warning}")
            for section in steps(sections):
                names = {"body": case.name, "section": section.name}
                if section.cut is None:
                    table.add(None, **names, status=section.problem)
                    continue
                lines, bases = section_lines(slide.site, section.cut), section.cut.bases
                depth = slide.site.ground(bases.points.x, bases.points.y) - bases.z
                table.add(
                    slip_geometry(job.frame, slide.site, section.cut),
                    **names,
                    status="ok",
                    offset=section.offset,
                    azimuth=section.cut.azimuth(0),
                    length=float(bases.length.sum()),
                    area=float(depth @ bases.length),
                    max_depth=float(depth.max()),
                )
                stations.extend(
                    point_table(
                        job.frame,
                        lines.points.x,
                        lines.points.y,
                        np.nan_to_num(lines.soil.ground),
                        names,
                        station=lines.station,
                        **lines.named(),
                    )
                )
                drawings.append((section.name if len(cases) == 1 else f"{case.name}/{section.name}", lines))
        job.write_table("OUTPUT", table)
        job.write_table("OUTPUT_STATIONS", stations)
        if job.wants("OUTPUT_DXF"):
            job.write_text("OUTPUT_DXF", sections_dxf(drawings))
        slide, azimuth, sections = next(iter(found.values()))
        job.results |= {"VOLUME": slide.body.volume, "AZIMUTH": azimuth, "COUNT": len(drawings)}
        if report := job.report():
            report.headline(
                ("Sections", str(len(drawings))),
                ("Volume", f"{slide.body.volume:,.0f} m³"),
                ("Slide direction", f"{azimuth:.1f}°"),
            )
            plan = Plan.of_body(report, slide, azimuth)
            for section in [each for each in sections if each.cut][:40]:
                plan.section(section.cut, section.name)
            report.figure(plan.finish(), "The first body and its sections. Stations run downhill.")
            for name, lines in drawings[:: -(-len(drawings) // _DRAWN)]:
                report.figure(section_figure(lines), f"Section {name}, to true scale.")
            if len(drawings) > _DRAWN:
                report.paragraph(f"Some of the {len(drawings)} sections are drawn; the DXF file has them all.")
