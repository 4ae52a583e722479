"""The course of every algorithm that analyses a given slip surface: one finding per body, and their outputs."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, Callable

from ..engine.analysis.slide import Slide
from ..engine.errors import InputError, NoSolutionError, sure
from ..engine.geometry.fields import Raster
from ..engine.geometry.polygons import Rings
from ..engine.methods import METHODS, unsolved
from ..engine.methods.result import Result
from ..engine.progress import stage, steps
from ..layers.reading.bodies import BodyReader, share_sections
from ..layers.reading.site import SiteData, read_site
from ..layers.wkb import polygon_geometry
from ..layers.writing.output_table import Table
from ..report.page import Report, factor, solution
from ..report.site import describe_site, plan_and_section
from .algorithm import Algorithm
from .forces import column_table, fs_values, on_cells, write_mosaic
from .job import Job
from .keys import method_keys, output_keys, side_keys
from .kinds.outputs import Destination, RasterOutput, TableOutput, Value

BODIES_OUTPUT = TableOutput(
    "OUTPUT", "Bodies", "Each body in plan, with its results and a status.", style="fs outline", geometry="polygon"
)
PRODUCTS = (
    RasterOutput(
        "OUTPUT_FS",
        "Local FS",
        "Each cell's strength over the force that drives it, up to 99; 999 where it does not drive.",
        usual=True,
        style="fs",
    ),
    output_keys.COLUMNS_OUTPUT,
    output_keys.REPORT,
)
VALUES = (output_keys.FS, output_keys.VOLUME, output_keys.AZIMUTH)


@dataclass(eq=False)
class Finding:
    """What an algorithm found for one body.

    `result` gives FS, and `whole` the local FS, if that comes from another. `values` are this body's outputs by
    key, which also become fields of its polygon. `tables` make its rows of other outputs when they are wanted.
    `rank` orders the bodies if FS should not; the lowest governs. `shown` is the slide to report, if a study changed
    its site.
    """

    result: Result
    headline: Sequence[tuple[str, str]] = ()
    describe: Callable[[Report], None] | None = None
    values: dict[str, float | None] = field(default_factory=dict)
    tables: dict[str, Callable[[], Table]] = field(default_factory=dict)
    rasters: dict[str, Callable[[], Raster]] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    methods: Sequence[str] = ()
    whole: Result | None = None
    rank: tuple[float, ...] = ()
    own_figures: bool = False
    shown: Slide | None = None


@dataclass(eq=False)
class Case:
    """One body, or an outline that gave none; `problem` then says why."""

    name: str
    outline: Rings | None = None
    slide: Slide | None = None
    problem: str = ""


def read_cases(job: Job, data: SiteData) -> list[Case]:
    """One case per feature of OUTLINE, or per connected body. Each body also gets its share of SECTIONS."""
    cases = _read_bodies(job, data)
    if job["SECTIONS"] is not None:
        job.sections_by_body = share_sections(job, [case.slide.body for case in cases if case.slide])
    return cases


def _read_bodies(job: Job, data: SiteData) -> list[Case]:
    reader = BodyReader(job)
    if job["OUTLINE"] is None:
        return [
            Case(str(number), None, Slide(data.site, body)) for number, body in enumerate(reader.read(None), start=1)
        ]
    cases = []
    for feature in steps(job.features("OUTLINE", ("polygon",))):
        case = Case(feature.name)
        try:
            case.outline = feature.rings
            case.slide = Slide(data.site, reader.read(case.outline)[0])
        except InputError as error:
            case.problem = job.explain(error)
        cases.append(case)
    return cases


def for_each(job: Job, cases: Sequence[Case], work: Callable[[Slide], Any]) -> dict[Case, Any]:
    """Do the work on each body. One that fails says why and the others go on; if all fail, so does the run."""
    done = {}
    for case in steps(cases):
        if case.slide is not None:
            try:
                done[case] = work(case.slide)
            except (InputError, NoSolutionError) as error:
                case.problem = job.explain(error)
    if not done:
        raise InputError(cases[0].problem)
    for case in cases:
        if case.problem:
            job.warn(f"Body {case.name} was not analysed. {case.problem}")
    return done


class BodyAlgorithm(Algorithm):
    """A subclass writes `analyse`. It has the common outputs after its `own_products` and `own_values`."""

    section = "safety"
    own_products: Sequence[Destination] = (BODIES_OUTPUT,)
    own_values: Sequence[Value] = ()

    def __init_subclass__(cls) -> None:
        cls.products, cls.values = (*cls.own_products, *PRODUCTS), (*VALUES, *cls.own_values)

    def analyse(self, job: Job, data: SiteData, slide: Slide) -> Finding:
        raise NotImplementedError

    def unneeded(self, job: Job) -> Collection[str]:
        """The material's strengths that the slip surface's own replace."""
        sides = side_keys.side_model(job)
        needed = [] if sides is None else ["friction", "cohesion"] if sides.cohesion else ["friction"]
        return [name for name in ("cohesion", "friction") if self.replaces(job, name) and name not in needed]

    def replaces(self, job: Job, strength: str) -> bool:
        return job[f"SLIP_{strength.upper()}"] is not None

    def execute(self, job: Job) -> None:
        with stage(0.0, 0.1):
            data = read_site(job, self.unneeded(job))
            cases = read_cases(job, data)

        def work(slide: Slide) -> Finding:
            try:
                finding = self.analyse(job, data, slide)
            except NoSolutionError as error:
                finding = Finding(unsolved(job["METHOD"] or "hovland", method_keys.options(job), error))
            unsolved_note = [] if finding.result.fs is not None else [finding.result.status]
            finding.warnings = list(
                dict.fromkeys([*unsolved_note, *slide.warnings(), *finding.warnings, *finding.result.warnings])
            )
            return finding

        with stage(0.1, 0.85):
            findings: dict[Case, Finding] = for_each(job, cases, work)
        for case, finding in findings.items():
            for warning in finding.warnings:
                job.warn(warning if len(cases) == 1 else f"Body {case.name}: {warning}")
        case = min(findings, key=lambda each: _rank(findings[each]))
        weakest = min(findings, key=lambda each: (round(_fs(findings[each]), 5), _rank(findings[each])))
        result = findings[weakest].result
        job.results |= {
            "FS": result.fs,
            "VOLUME": sure(weakest.slide).body.volume,
            "AZIMUTH": result.azimuth,
            **findings[case].values,
        }
        job.log(f"FS = {factor(result.fs)}" + (f", the lowest, for body {weakest.name}" if len(cases) > 1 else ""))
        self._write(job, cases, findings)
        if report := job.report():
            self._describe(job, report, data, cases, findings, case)

    def _write(self, job: Job, cases: Sequence[Case], findings: dict[Case, Finding]) -> None:
        for product in self.products:
            if isinstance(product, TableOutput) and job.wants(product.key):
                table = Table()
                for case in cases:
                    table.extend(_rows(job, product, case, findings.get(case)), body=case.name)
                job.write_table(product.key, table)
            elif isinstance(product, RasterOutput) and job.wants(product.key):
                rasters = [_raster(product.key, case, finding) for case, finding in findings.items()]
                write_mosaic(job, product.key, [raster for raster in rasters if raster is not None])

    def _describe(
        self, job: Job, report: Report, data: SiteData, cases: Sequence[Case], findings: dict[Case, Finding], case: Case
    ) -> None:
        finding = findings[case]
        result, slide = finding.result, finding.shown or sure(case.slide)
        direction = "none" if result.azimuth is None else f"{result.azimuth:.1f}°"
        main = finding.headline or [(f"FS, {METHODS[result.method].label}", factor(result.fs))]
        report.headline(*main, ("Volume", f"{slide.body.volume:,.0f} m³"), ("Slide direction", direction), fs=result.fs)
        if len(cases) > 1:
            report.heading("Bodies")
            report.paragraph(
                f"Of the bodies that have a result, body {case.name} governs. The rest of this report is about it."
            )
            rows = [
                (each.name, factor(findings[each].result.fs), each.slide.body.volume, findings[each].result.status)
                if each in findings and each.slide
                else (each.name, "", "", each.problem)
                for each in cases
            ]
            report.table(("Body", "FS", "Volume (m³)", "Status"), rows)
        if result.fs is not None and not finding.methods:
            report.paragraph(f"Solution: {solution(result)}.")
        if finding.describe is not None:
            finding.describe(report)
        if not finding.own_figures:
            plan_and_section(
                report, slide, result.azimuth, _raster("OUTPUT_FS", case, finding), (finding.whole or result).method
            )
        describe_site(report, slide.site, data.stand_ins, slide)
        report.methods(finding.methods or [result.method], sides=side_keys.side_model(job) is not None)


def _fs(finding: Finding) -> float:
    return math.inf if finding.result.fs is None else finding.result.fs


def _rank(finding: Finding) -> tuple[float, ...]:
    return (finding.result.fs is None, *finding.rank, _fs(finding))


def _raster(key: str, case: Case, finding: Finding) -> Raster | None:
    if key in finding.rasters:
        return finding.rasters[key]()
    result = finding.whole or finding.result
    if key != "OUTPUT_FS" or result.resisting is None or case.slide is None:
        return None
    return on_cells(case.slide, result, fs_values(result.local_fs()))


def _rows(job: Job, product: TableOutput, case: Case, finding: Finding | None) -> Table:
    """A body's rows of one output."""
    if finding is not None and product.key in finding.tables:
        return finding.tables[product.key]()
    if product.key == "OUTPUT_COLUMNS" and finding is not None and case.slide is not None:
        return column_table(job.frame, case.slide.site, finding.result)
    if product.key != "OUTPUT":
        return Table()
    rings = case.outline if case.slide is None else case.slide.body.boundary
    geometry = polygon_geometry(job.frame, rings) if rings and product.geometry == "polygon" else None
    if finding is None or case.slide is None:
        return Table().add(geometry, fs=None, status=case.problem)
    body, result = case.slide.body, finding.result
    return Table().add(
        geometry,
        fs=result.fs,
        status=result.status,
        method=result.method,
        volume=body.volume,
        azimuth=result.azimuth,
        area=float(body.bases.area.sum()),
        max_depth=float(body.depth.max()),
        weight=case.slide.columns.total_weight,
        columns=len(body.bases),
        **{key.lower(): value for key, value in finding.values.items()},
        warnings=" ".join(finding.warnings),
    )
