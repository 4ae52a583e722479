"""A design check: which cases pass, and then each in turn."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.body.makeup import columns_makeup
from ...engine.body.section_lines import section_lines
from ...engine.errors import sure
from ...engine.site.description import Site
from ...engine.site.factors import UNFACTORED, Factors
from ...engine.site.loads import LOAD_MEASURES, VARIABLE
from ...engine.studies.design_check.checking import CheckedCase, Governed
from ...palette import FAIL_COLOUR, PASS_COLOUR
from ..figures.plan import Plan
from ..figures.section_view import section_figure
from ..formats import bearing, cubic_metres, factor_against, solution
from ..page import Report
from .bodies import draw_with_main_section, picture_body
from .free_search import runs_through
from .makeup import describe_makeup, describe_stages
from .methods import describe_methods
from .site import describe_site
from .supports import describe_holding

_MARGIN = 0.35  # of a slip line's length
_FACTORS = {
    "permanent": "Permanent",
    "variable": "Variable",
    "cohesion": "c′",
    "friction": "tan φ′",
    "su": "su",
    "resistance": "Resistance",
    "support": "Supports",
}
_HOW_FACTORED = (
    "With partial factors, FS is what remains once they are applied, so 1 is just enough. The factor on permanent "
    "actions multiplies the weight of all soil and water alike; in DA2 it multiplies their effect on the slip surface "
    "instead. A cohesion without friction takes the factor on su. Curved envelopes and the bond of supports take that "
    "on tan φ′. A variable load that helps is left out, and a permanent one that helps is not raised."
)


def describe_design_check(report: Report, cases: Sequence[CheckedCase], governing: CheckedCase, method: str) -> None:
    failing = sum(not each.passes for each in cases)
    verdict = f"Fails {failing} of {len(cases)}" if failing else "Passes"
    report.headline(("Design", verdict), ("Governing case", governing.case.name))
    report.headline(("Its FS", _fs(governing)), ("Its target", f"{governing.case.target:g}"))
    report.colour = FAIL_COLOUR if failing else PASS_COLOUR
    rows = [
        (
            each.case.name,
            each.case.standard,
            each.way,
            _fs(each),
            f"{each.case.target:g}",
            ("Pass" if each.passes else "FAIL") + ", no result" * (each.fs is None) + ", governs" * (each is governing),
        )
        for each in cases
    ]
    report.table(("Case", "Factors", "Surface", "FS", "Target", "Result"), rows, before_warnings=True)
    for each in cases:
        _describe_case(report, each)
    surface = None if governing.governed is None else governing.governed.surface
    if surface is not None and surface.line is None and surface.slide is not None:
        picture_body(report, surface.slide, surface.result.azimuth)
    _describe_base(report, governing)
    for site, names in _sites(cases):
        describe_site(report, site, heading=f"The site without factors, in {', '.join(names)}")
    if any(each.case.factors != UNFACTORED for each in cases):
        report.heading("Partial factors")
        report.paragraph(_HOW_FACTORED)
    describe_methods(report, [method])


def _fs(checked: CheckedCase) -> str:
    return factor_against(checked.fs, checked.case.target)


def _sites(cases: Sequence[CheckedCase]) -> list[tuple[Site, list[str]]]:
    """Once for all cases that have the same changes."""
    found: dict[tuple[str, ...], tuple[Site, list[str]]] = {}
    for each in cases:
        if each.site is not None:
            found.setdefault(each.case.changes_to_ground, (each.site, []))[1].append(each.case.name)
    return list(found.values())


def _describe_base(report: Report, governing: CheckedCase) -> None:
    result = None if governing.governed is None else governing.governed.surface.result
    if result is not None and result.columns is not None:
        site = sure(governing.site)
        subject = f"the slip surface in the governing case, {governing.case.name}"
        describe_makeup(report, site, columns_makeup(site, result.columns, result.resisting), subject)


def _describe_case(report: Report, checked: CheckedCase) -> None:
    case = checked.case
    report.heading(f"Case: {case.name}")
    changes = f" It has {', '.join(case.changes)}." if case.changes else ""
    lead = "It" if checked.fs is None else f"FS is {_fs(checked)} against a target of {case.target:g}, so it"
    report.paragraph(f"{lead} {checked.status}".rstrip(".") + f".{changes}")
    if case.factors != UNFACTORED:
        _describe_factors(report, case.standard, case.factors)
    if checked.governed is not None:
        _describe_surface(report, sure(checked.site), checked.governed)


def _describe_factors(report: Report, standard: str, factors: Factors) -> None:
    report.table(("Partial factors", *_FACTORS.values()), [(standard, *(getattr(factors, name) for name in _FACTORS))])


def _describe_surface(report: Report, site: Site, governed: Governed) -> None:
    surface, result = governed.surface, governed.surface.result
    if helping := [site.loads[number] for number in sorted(governed.helping)]:
        told = (
            f"{each.magnitude:g} {LOAD_MEASURES[each.kind].unit}, "
            f"{'left out' if each.action == VARIABLE else 'not raised'}"
            for each in helping
        )
        report.paragraph(f"Loads that do no harm on this surface: {'; '.join(dict.fromkeys(told))}.")
    forces = solution(result, "kN" if surface.line is None else "kN/m")
    solved = "" if result.fs is None else f" It runs mostly in {runs_through(site, result)}. Solution: {forces}."
    if (line := surface.line) is not None:
        figure = section_figure(section_lines(line.transect.site, line.section, _MARGIN))
        report.figure(
            figure, f"Section {surface.name}: the critical surface, {line.greatest_depth:.3g} m deep.{solved}"
        )
    elif (slide := surface.slide) is not None and result.azimuth is not None:
        caption = f"The body has {cubic_metres(slide.body.volume)}, and moves toward {bearing(result.azimuth)}.{solved}"
        plan = Plan.of_body(report, slide, result.azimuth)
        draw_with_main_section(report, plan, slide, surface.options, caption, "Section A, through its centre of mass.")
    describe_stages(report, result, heading=False)
    describe_holding(report, site, result, heading=False)
