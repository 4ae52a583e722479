"""The course of every algorithm that analyses a given slip surface: one finding per body, and their outputs."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from ..engine.analysis.support_summary import depends_on_soil
from ..engine.body.makeup import columns_makeup
from ..engine.errors import InputError, NoSolutionError
from ..engine.geometry.fields import Raster
from ..engine.methods.running import unsolved
from ..engine.places import by_name
from ..engine.progress import stage
from ..layers.frame import Frame
from ..layers.reading.cases import Case, read_cases
from ..layers.reading.site import read_site
from ..layers.rows.bodies import analysed_body_row, refused_body_row
from ..layers.rows.columns import column_rows
from ..layers.rows.supports import holding_rows
from ..layers.writing.fs_raster import local_fs_raster
from ..layers.writing.output_table import Table
from ..report.formats import factor
from ..report.page import Report
from ..report.sections.bodies import (
    ListedBody,
    describe_bodies,
    describe_plan_and_section,
    describe_solution,
    headline_body,
    headline_fs,
)
from ..report.sections.makeup import describe_envelopes, describe_makeup, describe_stages
from ..report.sections.methods import describe_methods
from ..report.sections.site import describe_site
from ..report.sections.supports import describe_holding
from .algorithm import Algorithm
from .each_body import for_each
from .finding import Finding
from .job import Job
from .keys import method_keys, output_keys, side_keys
from .kinds.outputs import Destination, RasterOutput, TableOutput, Value

_PRODUCTS = (output_keys.LOCAL_FS_OUTPUT, output_keys.COLUMNS_OUTPUT, output_keys.SUPPORTS_OUTPUT, output_keys.REPORT)
_VALUES = (output_keys.FS, output_keys.VOLUME, output_keys.AZIMUTH)
_FIXED_GRIP = "The pull-out of sheets and the flow of soil between piles keep the site's own strengths in this study."
_READ, _ANALYSED = 0.1, 0.85  # shares of the progress bar


class BodyAlgorithm(Algorithm):
    """A subclass writes `analyse`. It has the common outputs after its `own_products` and `own_values`."""

    section = "safety"
    method = "hovland"  # of a tool that has no METHOD
    own_products: Sequence[Destination] = (output_keys.BODIES_OUTPUT,)
    own_values: Sequence[Value] = ()

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.products, cls.values = (*cls.own_products, *_PRODUCTS), (*_VALUES, *cls.own_values)

    def analyse(self, job: Job, case: Case) -> Finding:
        raise NotImplementedError

    def unneeded(self, job: Job) -> Collection[str]:
        """The material's strengths that the slip surface's own replace."""
        replaced = (name for name in ("cohesion", "friction") if self.replaces(job, name))
        return [name for name in replaced if not side_keys.acts_on_sides(job, name)]

    def replaces(self, job: Job, strength: str) -> bool:
        return job[f"SLIP_{strength.upper()}"] is not None

    def execute(self, job: Job) -> None:
        with stage(0.0, _READ):
            cases = read_cases(job, read_site(job, self.unneeded(job)))
        with stage(_READ, _ANALYSED):
            findings = for_each(job, cases, partial(self._find, job))
        job.warn_all(by_name("Body", [(case.name, each.warnings) for case, each in findings.items()], len(cases)))
        governing = min(findings, key=lambda case: findings[case].governing_order)
        weakest = min(findings, key=lambda case: findings[case].weakest_order)
        result = findings[weakest].result
        job.results |= {"FS": result.fs, "VOLUME": weakest.slide.body.volume, "AZIMUTH": result.azimuth}
        job.results |= findings[governing].values
        job.log(f"FS = {factor(result.fs)}" + (f", the lowest, for body {weakest.name}" if len(cases) > 1 else ""))
        self._write(job, cases, findings)
        if report := job.report():
            if len(cases) > 1:
                describe_bodies(report, [_listed(case, findings.get(case)) for case in cases], governing.name)
            _describe(report, governing, findings[governing], sides=side_keys.side_model(job) is not None)

    def _find(self, job: Job, case: Case) -> Finding:
        """A body's finding with all its warnings, even if the method has no solution."""
        try:
            finding = self.analyse(job, case)
        except NoSolutionError as error:
            finding = Finding(unsolved(job["METHOD"] or self.method, method_keys.options(job), error))
        except InputError:
            # A doubtful site is the likeliest reason why a study finds nothing.
            job.warn_all(case.slide.site_warnings)
            raise
        result = finding.result
        no_solution = [result.status] if result.fs is None else []
        warnings = [*no_solution, *case.slide.warnings(), *finding.warnings, *result.warnings]
        if self.section == "design" and result.holding is not None and depends_on_soil(case.slide.site, result.holding):
            warnings.append(_FIXED_GRIP)
        return replace(finding, warnings=list(dict.fromkeys(warnings)))

    def _write(self, job: Job, cases: Sequence[Case], findings: dict[Case, Finding]) -> None:
        for product in self.products:
            if isinstance(product, TableOutput) and job.outputs.wants(product.key):
                table = Table()
                for case in cases:
                    table.extend(_rows(job.frame, product, case, findings.get(case)), body=case.name)
                job.outputs.write_table(product.key, table)
            elif isinstance(product, RasterOutput) and job.outputs.wants(product.key):
                rasters = [_raster(product.key, case, finding) for case, finding in findings.items()]
                job.outputs.write_mosaic(product.key, [raster for raster in rasters if raster is not None])


def _describe(report: Report, case: Case, finding: Finding, *, sides: bool) -> None:
    result, slide = finding.result, finding.shown or case.slide
    if not finding.methods:
        describe_solution(report, result)
    if finding.describe is None:
        headline_fs(report, result)
    else:
        finding.describe(report)
    headline_body(report, slide, result.azimuth, result.fs)
    if not finding.own_figures:
        local_fs = local_fs_raster(case.slide, finding.mapped)
        describe_plan_and_section(report, slide, result.azimuth, local_fs, finding.mapped.method)
    describe_stages(report, result)
    describe_holding(report, slide.site, result)
    portions = columns_makeup(slide.site, result.columns or slide.columns, result.resisting)
    describe_makeup(report, slide.site, portions, finding.subject)
    describe_envelopes(report, slide.site, result)
    describe_site(report, slide.site, case.data.stand_ins, slide)
    describe_methods(report, finding.methods or [result.method], sides=sides)


def _listed(case: Case, finding: Finding | None) -> ListedBody:
    if finding is None:
        return ListedBody(case.name, case.problem)
    return ListedBody(case.name, finding.result.status, finding.result.fs, case.slide.body.volume)


def _raster(key: str, case: Case, finding: Finding) -> Raster | None:
    return local_fs_raster(case.slide, finding.mapped) if key == "OUTPUT_FS" else finding.rasters.get(key)


def _rows(frame: Frame, product: TableOutput, case: Case, finding: Finding | None) -> Table:
    """A body's rows of one output. OUTPUT has a row for every body, if only to say why it has no result."""
    rings = case.outline if case.body is None else case.body.boundary
    outline = rings if product.geometry == "polygon" else None
    if finding is None:
        return refused_body_row(frame, outline, case.problem) if product.key == "OUTPUT" else Table()
    if product.key in finding.tables:
        return finding.tables[product.key]()
    if product.key == "OUTPUT_COLUMNS":
        return column_rows(frame, case.slide.site, finding.result)
    if product.key == "OUTPUT_SUPPORTS":
        return holding_rows(frame, case.slide.site, finding.result)
    if product.key == "OUTPUT":
        return analysed_body_row(frame, outline, case.slide, finding.result, finding.values, finding.warnings)
    return Table()
