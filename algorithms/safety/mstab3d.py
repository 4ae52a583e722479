"""MSTAB-3D, by sections and block elements."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ...slope3d_plugin.engine.analysis.slide import SPANNING_SECTIONS, Slide
from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.geometry.azimuths import along_across
from ...slope3d_plugin.engine.geometry.polygons import polygon
from ...slope3d_plugin.engine.studies.block_elements import Balance, BlockElements, block_elements
from ...slope3d_plugin.layers.reading.site import SiteData
from ...slope3d_plugin.layers.wkb import clipped, polygon_geometry
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.mstab import describe_elements
from ...slope3d_plugin.report.page import factor
from ...slope3d_plugin.toolbox.bodies import BODIES_OUTPUT, BodyAlgorithm, Finding
from ...slope3d_plugin.toolbox.forces import point_table
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, quantity_keys, section_keys, side_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Text
from ...slope3d_plugin.toolbox.sections import drawn_lines, slip_geometry


class Mstab3D(BodyAlgorithm):
    key = "mstab3d"
    title = "MSTAB-3D"
    summary = "A known slide as block elements between parallel sections: the FS of each, and the force that it lacks."
    use_when = "for a mapped or moving slide on a weak layer, to see where drainage, a buttress or anchors help most."
    avoid_when = "on a near-circular slip surface: the method has no moment equation."
    inputs = (
        *body_keys.BODY,
        *site_keys.SITE,
        section_keys.SECTION_COUNT.but(
            default=SPANNING_SECTIONS, help="From edge to edge of the body. 1 gives the main section alone."
        ),
        section_keys.SECTIONS.but(
            help="Parallel lines along the slide, from edge to edge of the body, instead of a count."
        ),
        quantity_keys.target_fs(1.3, "Each part's lacking force is what would bring it to this FS."),
        Text(
            "ELEMENTS",
            "Run of elements",
            "Such as 5-12, numbered from the left looking downhill. Gives FS_ELEMENTS.",
            advanced=True,
        ),
        *method_keys.MSTAB,
        section_keys.SLICES,
        *body_keys.SLIP,
        *side_keys.SIDES,
    )
    own_products = (
        BODIES_OUTPUT,
        TableOutput(
            "OUTPUT_ELEMENTS",
            "Block elements",
            "T, H and the lacking force in kN, and FS.",
            usual=True,
            style="fs",
            geometry="polygon",
        ),
        TableOutput(
            "OUTPUT_SECTIONS",
            "Sections",
            "T, H and the lacking force in kN per metre of width, and FS.",
            style="fs",
            geometry="line",
        ),
    )
    own_values = (
        Value("FS_STAB", "FS by STAB-3D"),
        Value("FS_WIDTH", "FS with cohesion on the width"),
        Value("FS_BASE", "FS with cohesion on the base"),
        Value("FS_ELEMENTS", "FS of the run of elements"),
        Value("BETA_G", "Overall angle βg (°)"),
        Value("LACKING", "Force lacking for the target FS (kN)"),
    )

    def analyse(self, job: Job, data: SiteData, slide: Slide) -> Finding:
        found = block_elements(
            slide, method_keys.options(job), job["SECTION_COUNT"], drawn_lines(job, slide), job["SLICES"]
        )
        result, target = found.result, job["TARGET_FS"]
        values = {
            "FS_STAB": result.details.get("fs_stab"),
            "FS_WIDTH": found.fs_with(cohesion_on_base=False),
            "FS_BASE": found.fs_with(cohesion_on_base=True),
            "FS_ELEMENTS": None if job["ELEMENTS"] is None else found.run_of(*_run(job["ELEMENTS"])),
            "BETA_G": found.terms.overall_angle,
            "LACKING": None if result.fs is None else max(target - result.fs, 0.0) * result.details["driving"],
        }
        headline = [
            ("FS, MSTAB-3D", factor(result.fs)),
            (f"Lacking for FS {target:g}", f"{values['LACKING'] or 0:,.0f} kN"),
        ]
        if job["ELEMENTS"] is not None:
            headline.append((f"FS of elements {job['ELEMENTS']}", factor(values["FS_ELEMENTS"])))
        tables = {
            "OUTPUT_ELEMENTS": lambda: _elements(job, slide, found),
            "OUTPUT_SECTIONS": lambda: _sections(job, slide, found),
            "OUTPUT_COLUMNS": lambda: _slices(job, found),
        }
        return Finding(
            replace(result, azimuth=found.sections.azimuth(0)),
            headline,
            lambda report: describe_elements(report, slide, found, found.compared(slide), target),
            values,
            tables,
            warnings=found.warnings,
            own_figures=True,
        )


def _run(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,9})(?:\s*(?:[-–:]|to)\s*([0-9]{1,9}))?", text)
    if match is None:
        raise InputError(f"ELEMENTS is '{text}'. Give one element's number, or a run such as 5-12.")
    return int(match[1]), int(match[2] or match[1])


def _forces(job: Job, balance: Balance) -> dict[str, object]:
    status = ["ok" if np.isfinite(fs) else "does not drive" for fs in balance.fs]
    return {
        "fs": balance.fs,
        "status": status,
        "T": balance.restraining,
        "H": balance.sliding,
        "lacking": balance.lacking(job["TARGET_FS"]),
    }


def _elements(job: Job, slide: Slide, found: BlockElements) -> Table:
    boundary, offsets = polygon_geometry(job.frame, slide.body.boundary), found.offsets
    reach = slide.body.grid.cell * sum(slide.body.grid.shape)
    shapes = []
    for left, right in zip(offsets, offsets[1:]):
        corners = along_across(
            reach * np.array([-1, 1, 1, -1]), np.array([left, left, right, right]), found.sections.azimuth(0)
        )
        shapes.append(
            clipped(polygon_geometry(job.frame, polygon(slide.columns.centre[:2] + np.column_stack(corners))), boundary)
        )
    numbers = np.arange(1, len(offsets))
    return Table().add_many(
        len(shapes), shapes.__getitem__, element=numbers, **_forces(job, found.by_element), width=np.diff(offsets)
    )


def _sections(job: Job, slide: Slide, found: BlockElements) -> Table:
    cuts = [found.sections.single(number) for number in range(len(found.offsets))]
    shapes = [slip_geometry(job.frame, slide.site, cut) for cut in cuts]
    numbers = np.arange(1, len(cuts) + 1)
    return Table().add_many(
        len(cuts), shapes.__getitem__, section=numbers, **_forces(job, found.by_section), offset=found.offsets
    )


def _slices(job: Job, found: BlockElements) -> Table:
    """Every term of the paper, in kN per metre of width."""
    terms, sections = found.terms, found.sections
    columns, bases, resolved = terms.resolved.columns, terms.resolved.bases, terms.resolved
    forces = {
        "P": terms.soil_weight,
        "D": terms.vertical_load,
        "G": terms.soil_weight + terms.vertical_load,
        "Ww": terms.buoyancy,
        "Gw": terms.net_weight,
        "V": terms.horizontal_load,
        "Vp": terms.horizontal_load * resolved.cos_alpha,
        "Vs": terms.horizontal_load * resolved.sin_alpha,
        "W": terms.seepage,
        "N": terms.normal,
        "H0": terms.sliding,
        "T0": terms.restraining,
        "H": terms.sliding * terms.projection,
        "T": terms.restraining * terms.projection,
    }
    width = found.widths[sections.number]
    return point_table(
        job.frame,
        bases.points.x,
        bases.points.y,
        bases.z,
        {"section": sections.number + 1},
        station=sections.station,
        strip=width,
        b=bases.length,
        height=columns.ground - bases.z,
        a=terms.buoyancy / columns.water_unit_weight / bases.area,
        beta=np.degrees(np.arctan(resolved.tan_alpha)),
        beta_g=terms.overall_angle,
        cohesion=columns.cohesion,
        friction=np.degrees(np.arctan(columns.tan_friction)),
        **{name: force / width for name, force in forces.items()},
    )
