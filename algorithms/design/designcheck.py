"""A design against a table of cases."""

from __future__ import annotations

from ...slope3d_plugin.engine.places import by_name
from ...slope3d_plugin.engine.progress import steps
from ...slope3d_plugin.layers.reading.design_cases import CASE_FIELDS, GIVEN, IN_2D, IN_3D, WAYS, read_design_cases
from ...slope3d_plugin.layers.rows.design_cases import case_rows, case_support_rows
from ...slope3d_plugin.report.formats import factor_against
from ...slope3d_plugin.report.sections.design_check import describe_design_check
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.case_checks import AUTO, CaseChecks
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import (
    body_keys,
    method_keys,
    output_keys,
    quantity_keys,
    search_keys,
    section_keys,
    site_keys,
)
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Truth, Value
from ...slope3d_plugin.toolbox.kinds.unused import Unused
from ...slope3d_plugin.toolbox.kinds.value_inputs import Parameter, choice

_FROM_RELIEF = "Of a body in a 3D search. Blank is chosen from the relief."


def _only_for(ways: set[str], reason: str, *parameters: Parameter) -> list[Parameter]:
    return [each.unless(Unused(lambda job: not ways & job["WAYS"], f"no case {reason}")) for each in parameters]


class DesignCheck(Algorithm):
    key = "designcheck"
    title = "Design check"
    section = "design"
    summary = (
        "Checks a slope against a table of cases, each with its own target, partial factors, water and earthquake. One "
        "report says which pass, and which governs."
    )
    use_when = "to show that a design passes every case, before and after the works. Eurocode 7 is built in."
    avoid_when = "to size the supports from nothing: Back analysis gives the force that they need."
    then = "Its report is the record of the design. If a case fails, change the supports or the site and run it again."
    up_front = ("SLIP_SURFACE", "SECTIONS", "SUPPORTS")
    inputs = (
        site_keys.DEM.but(required=False),
        VectorLayer("CASES", "Cases", "One row for each.", required=True, geometry="none", fields=CASE_FIELDS),
        site_keys.SUPPORTS.but(advanced=False, from_site=True),
        choice(
            "SEARCH",
            "Slip surface of each case",
            "Automatic is SLIP_SURFACE if there is one, or else a search on SECTIONS, or else one in 3D.",
            (AUTO, *WAYS),
        ),
        method_keys.method("spencer"),
        *_only_for(
            {GIVEN},
            "takes the given surface",
            body_keys.SLIP_SURFACE.but(required=False),
            *(each.but(advanced=True) for each in (body_keys.SLIP_KIND, body_keys.OUTLINE, *body_keys.SLIP)),
        ),
        *_only_for(
            {IN_2D},
            "is searched in 2D",
            section_keys.SEARCHED_SECTIONS.but(required=False),
            section_keys.MIN_DEPTH,
            section_keys.LOAD_WIDTH,
        ),
        *_only_for(
            {IN_3D},
            "is searched in 3D",
            quantity_keys.volume("MIN_VOLUME", "Least volume", _FROM_RELIEF).but(low=0, advanced=True),
            quantity_keys.volume("MAX_VOLUME", "Greatest volume", _FROM_RELIEF).but(advanced=True),
            search_keys.AREA.but(advanced=True),
        ),
        *_only_for(
            {IN_2D, IN_3D}, "is searched", site_keys.FLOOR.but(advanced=True), search_keys.EFFORT.but(advanced=True)
        ),
        site_keys.FLOOR_KIND,
        *(each.but(advanced=True) for each in site_keys.SITE if each.key != "SUPPORTS"),
    )
    products = (
        TableOutput(
            "OUTPUT",
            "Cases",
            "Each case with its FS, its target and whether it passes, on its slip line or its body's outline.",
            style="passes",
            geometry="line",
        ),
        output_keys.SUPPORTS_OUTPUT,
        output_keys.REPORT,
    )
    values = (
        Value("FS", "FS of the governing case: the lowest against its target"),
        Truth("PASSES", "Whether every case passes"),
        Value("GOVERNING", "Name of the governing case", text=True),
    )

    def execute(self, job: Job) -> None:
        checks, cases = CaseChecks(job), []
        for row in steps(read_design_cases(job)):
            cases.append(case := checks.checked(row))
            target = row.case.target
            job.log(f"{row.case.name}: FS {factor_against(case.fs, target)} against {target:g}, {case.status}")
        job.values["WAYS"] = checks.ways
        governing = min(cases, key=lambda each: each.margin)
        job.warn_all(f"Case {each.case.name} {each.status}" for each in cases if each.fs is None)
        job.warn_all(by_name("Case", [(each.case.name, each.warnings) for each in cases], len(cases)))
        job.results |= {"FS": governing.fs, "PASSES": governing.passes, "GOVERNING": governing.case.name}
        job.outputs.write_table("OUTPUT", case_rows(job.frame, cases, governing))
        if job.outputs.wants("OUTPUT_SUPPORTS"):
            job.outputs.write_table("OUTPUT_SUPPORTS", case_support_rows(job.frame, cases))
        if report := job.report():
            describe_design_check(report, cases, governing, job["METHOD"])
