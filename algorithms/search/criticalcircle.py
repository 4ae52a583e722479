"""The circle of lowest FS on each drawn section."""

from __future__ import annotations

import numpy as np

from ...slope3d_plugin.engine import limits
from ...slope3d_plugin.engine.errors import InputError, NoSolutionError
from ...slope3d_plugin.engine.geometry.polygons import extent
from ...slope3d_plugin.engine.methods import METHODS
from ...slope3d_plugin.engine.progress import steps
from ...slope3d_plugin.engine.search.section.critical_circle import CircleSearch, critical_circle
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.plan import Plan
from ...slope3d_plugin.report.page import factor
from ...slope3d_plugin.report.site import describe_site
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.circles import describe_circle, transect_of
from ...slope3d_plugin.toolbox.forces import column_table
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, section_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.sections import slip_geometry


class CriticalCircle(Algorithm):
    key = "criticalcircle"
    title = "Critical circle on sections"
    section = "search"
    summary = "The circle of lowest 2D FS on each drawn section, with strata, water and loads."
    use_when = "for a cut or an embankment whose slip surface is not known, or to check a 2D program."
    avoid_when = "where a thin weak layer governs: no circle follows it. Use Critical surface with a floor."
    inputs = (
        site_keys.DEM,
        section_keys.SECTIONS.but(
            label="Sections",
            help="Straight lines down the slope, reaching well beyond its crest and toe.",
            required=True,
        ),
        method_keys.method("bishop", tuple(METHODS)),
        *site_keys.SITE,
        section_keys.MIN_DEPTH,
        site_keys.FLOOR.but(advanced=True),
        section_keys.LOAD_WIDTH,
    )
    products = (
        TableOutput(
            "OUTPUT",
            "Critical circles",
            "Each arc with Z, its FS, centre, radius and moments (kN·m per metre).",
            style="fs",
            geometry="line",
        ),
        output_keys.COLUMNS_OUTPUT,
        output_keys.REPORT,
    )
    values = (
        output_keys.FS,
        output_keys.AZIMUTH,
        *output_keys.CENTRE_VALUES,
        Value("RESISTING_MOMENT", "Resisting moment (kN·m/m)"),
        Value("DRIVING_MOMENT", "Driving moment (kN·m/m)"),
    )

    def execute(self, job: Job) -> None:
        site = read_site(job).site
        table, slices, problems = Table(), Table(), []
        found: list[tuple[str, CircleSearch, dict[str, float]]] = []
        for feature in steps(job.features("SECTIONS", ("line",), limit=limits.SECTIONS)):
            try:
                search = critical_circle(
                    transect_of(job, site, feature),
                    job["METHOD"],
                    method_keys.options(job),
                    job["MIN_DEPTH"] or 0.0,
                    either_way=True,
                )
            except (InputError, NoSolutionError) as error:
                problems.append(f"Section {feature.name}: {job.explain(error)}")
                table.add(section=feature.name, fs=None, status=job.explain(error))
                continue
            circle, (resisting, driving) = search.circle, search.moments()
            x, y = job.frame.from_local(*circle.transect.place(np.array([circle.station])))
            values = {
                "azimuth": circle.azimuth,
                "center_x": float(x[0]),
                "center_y": float(y[0]),
                "center_z": circle.z,
                "radius": circle.radius,
            }
            values |= {"resisting_moment": resisting, "driving_moment": driving}
            found.append((feature.name, search, values))
            table.add(
                slip_geometry(job.frame, site, circle.section()),
                section=feature.name,
                fs=search.result.fs,
                status="ok",
                **values,
            )
            slices.extend(column_table(job.frame, site, search.result), section=feature.name)
            problems += [f"Section {feature.name}: {warning}" for warning in (*search.limits, *search.result.warnings)]
        if not found:
            raise InputError(" ".join(problems[:3]))
        for problem in problems:
            job.warn(problem)
        found.sort(key=lambda each: each[1].result.fs or 0.0)
        name, search, values = found[0]
        job.results |= {"FS": search.result.fs, **{key.upper(): value for key, value in values.items()}}
        job.write_table("OUTPUT", table)
        job.write_table("OUTPUT_COLUMNS", slices)
        if report := job.report():
            report.headline(
                (f"Lowest FS, {METHODS[job['METHOD']].label}", factor(search.result.fs)),
                ("Section", name),
                ("Radius", f"{search.circle.radius:.2f} m"),
                fs=search.result.fs,
            )
            rows = [
                (
                    name,
                    factor(each.result.fs),
                    *(f"{row[key]:.8g}" for key in ("center_x", "center_y")),
                    *(f"{row[key]:.2f}" for key in ("center_z", "radius")),
                    *each.moments(),
                )
                for name, each, row in found
            ]
            report.table(
                (
                    "Section",
                    "FS",
                    "Centre x",
                    "y",
                    "z (m)",
                    "Radius (m)",
                    "Resisting moment (kN·m/m)",
                    "Driving moment",
                ),
                rows,
            )
            lines = [np.array([each.circle.transect.start, each.circle.transect.end]) for _, each, _ in found]
            plan = Plan(report, site.ground, extent(lines))
            plan.lines(lines, "Sections", width=0.7)
            plan.lines(
                [
                    np.column_stack(each.circle.transect.place(np.array([each.circle.entry, each.circle.exit])))
                    for _, each, _ in found
                ],
                "Critical circles",
                "#c0141c",
                width=3,
            )
            for (name, _, _), line in zip(found[:40], lines):
                plan.label(line[0], name)
            for name, each, _ in found[:5]:
                describe_circle(report, each, f"Section {name}. ")
            report.figure(plan.finish(), "The sections in plan.")
            describe_site(report, site)
            report.methods([job["METHOD"]])
