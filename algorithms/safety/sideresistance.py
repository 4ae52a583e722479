"""FS without and with the shear on a slide's sides."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from ...slope3d_plugin.engine.analysis.slide import Slide
from ...slope3d_plugin.engine.body.sides import K_LABELS, SideModel, Sides
from ...slope3d_plugin.engine.errors import sure
from ...slope3d_plugin.engine.geometry.arrays import Array
from ...slope3d_plugin.engine.methods import METHODS
from ...slope3d_plugin.engine.progress import steps
from ...slope3d_plugin.layers.reading.site import SiteData
from ...slope3d_plugin.layers.wkb import line_geometry
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.plan import Plan
from ...slope3d_plugin.report.page import Report, factor
from ...slope3d_plugin.toolbox.bodies import BODIES_OUTPUT, BodyAlgorithm, Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, side_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.sections import ratio


class SideResistance(BodyAlgorithm):
    key = "sideresistance"
    title = "Side resistance"
    summary = "FS in 2D, in 3D, and in 3D with the shear on the near-vertical sides that column methods leave out."
    use_when = (
        "for a translational slide that is less than about six times as wide as it is high, above all in back analysis."
    )
    avoid_when = "on a bowl, which has no vertical sides, or to meet a limit that was written for 2D."
    inputs = (
        *body_keys.BODY,
        *site_keys.SITE,
        method_keys.method("janbu"),
        side_keys.SIDE_K.but(default="ktau", options=tuple(K_LABELS), advanced=False),
        side_keys.SIDE_MODE.but(advanced=False),
        *side_keys.SIDE_DETAILS,
        *body_keys.SLIP,
    )
    own_products = (
        BODIES_OUTPUT,
        TableOutput(
            "OUTPUT_SIDES",
            "Side faces",
            "The foot of each face, with its area, force and centroid.",
            usual=True,
            style="#e66101",
            geometry="line",
        ),
        TableOutput("OUTPUT_TABLE", "FS by K and mode", "The three K, each as an external and as a mobilised force."),
    )
    own_values = (
        Value("FS_2D", "FS of the main section"),
        Value("FS_3D", "FS in 3D without sides"),
        Value("RATIO", "FS with sides over 2D FS"),
        Value("SIDE_FORCE", "Force on the sides (kN)"),
    )

    def analyse(self, job: Job, data: SiteData, slide: Slide) -> Finding:
        method, options = job["METHOD"], method_keys.options(job)
        plain = slide.solve(method, replace(options, sides=None))
        options = replace(options, azimuth=plain.azimuth)
        flat = slide.solve_main_section(method, options).fs
        analysis = slide.analysis(method, options)
        sides, model = sure(analysis.sides), sure(options.sides)
        result = analysis.run()
        models = [replace(model, k=k, mobilised=mobilised) for k in ("k0", "ktau", "ka") for mobilised in (False, True)]

        @cache
        def variants() -> list[tuple[str, str, float, float | None, float | None, str]]:
            found = [
                replace(analysis, options=replace(analysis.options, sides=each)).run().summary()
                for each in steps(models)
            ]
            return [
                (
                    str(each.k),
                    "mobilised" if each.mobilised else "external",
                    other.details["side_force"],
                    other.fs,
                    ratio(other.fs, flat),
                    other.status,
                )
                for each, other in zip(models, found)
            ]

        def variant_rows() -> Table:
            table = Table()
            for row in variants():
                table.add(None, **dict(zip(("k", "mode", "side_force", "fs", "ratio", "status"), row)))
            return table

        def describe(report: Report) -> None:
            report.heading("Side resistance")
            rows = [
                (K_LABELS[k], mode, force, factor(fs), factor(gain), status)
                for k, mode, force, fs, gain, status in variants()
            ]
            report.table(("K", "Mode", "Side force (kN)", "FS", "3D / 2D", "Status"), rows)
            if sides.face.size:
                faces = _faces(job, sides, model)
                report.table(("Side", "Area (m²)", "Force (kN)", "Centroid x", "y", "z (m)"), zip(*faces.values()))
                plan = Plan.of_body(report, slide, result.azimuth)
                plan.lines(_feet(sides), "Side faces", "#e66101", width=3)
                report.figure(plan.finish(), "The faces that give side resistance.")

        def face_rows() -> Table:
            shapes = [line_geometry(job.frame, [foot]) for foot in _feet(sides)]
            return Table().add_many(len(shapes), shapes.__getitem__, **_faces(job, sides, model))

        headline = [
            (f"FS with sides, {METHODS[method].label}", factor(result.fs)),
            ("3D without sides", factor(plain.fs)),
            ("2D", factor(flat)),
        ]
        values = {
            "FS_2D": flat,
            "FS_3D": plain.fs,
            "RATIO": ratio(result.fs, flat),
            "SIDE_FORCE": result.details["side_force"],
        }
        return Finding(result, headline, describe, values, {"OUTPUT_SIDES": face_rows, "OUTPUT_TABLE": variant_rows})


def _feet(sides: Sides) -> list[Array]:
    masks = [sides.face == face for face in np.unique(sides.face)]
    return [
        np.column_stack(
            [
                np.vstack([sides.start[mask][:1], sides.middle[mask], sides.end[mask][-1:]]),
                np.pad(sides.foot[mask], 1, "edge"),
            ]
        )
        for mask in masks
    ]


def _faces(job: Job, sides: Sides, model: SideModel) -> dict[str, Any]:
    x, y, z = sides.centroids()
    x, y = job.frame.from_local(x, y)
    names = ["left" if left else "right" for left in np.bincount(sides.face, sides.on_left)]
    area, force = (np.bincount(sides.face, each).astype(float) for each in (sides.area, sides.shear(model)[0]))
    return {"side": names, "area": area, "force": force, "centroid_x": x, "centroid_y": y, "centroid_z": z}
