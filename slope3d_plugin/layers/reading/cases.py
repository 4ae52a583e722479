"""The bodies of a run, each with its name and its share of the drawn sections."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

from ...engine.analysis.carried_slip import carried_through_fill
from ...engine.analysis.slide import Slide
from ...engine.body.drawn_body import drawn_body
from ...engine.body.sections import SLICE_COUNT
from ...engine.body.shape import Body
from ...engine.errors import InputError, sure
from ...engine.geometry.polygons import Rings
from ...engine.limits import QUOTED_PROBLEMS
from ...engine.progress import steps
from ...engine.site.description import Site
from ...engine.studies.section_set import Drawn, Section, drawn_sections, even_sections
from .bodies import BodyReader, share_sections
from .held import HeldLine
from .inputs import Inputs
from .site import SiteData
from .vectors import Feature


@dataclass(eq=False)
class Case:
    """One body, or an outline that gave none; `problem` then says why. `drawn` is None without SECTIONS."""

    name: str
    data: SiteData
    found: Slide | None = None
    outline: Rings | None = None
    drawn: list[Feature] | None = None
    problem: str = ""

    @property
    def slide(self) -> Slide:
        return sure(self.found)

    @property
    def body(self) -> Body | None:
        return None if self.found is None else self.found.body

    def own_sections(self) -> list[Feature]:
        """The lines that were drawn for this body; none if SECTIONS was left out."""
        if self.drawn is not None and not self.drawn:
            raise InputError("No line of SECTIONS crosses this body. Draw one through it, or leave SECTIONS out.")
        return self.drawn or []


def read_cases(inputs: Inputs, data: SiteData) -> list[Case]:
    """One case per feature of OUTLINE, or per connected body."""
    cases = read_bodies(inputs, data)
    if inputs["SECTIONS"] is not None:
        by_body = {case.body: case for case in cases if case.body is not None}
        for body, features in share_sections(inputs, list(by_body)).items():
            by_body[body].drawn = features
    return cases


def _body_reader(inputs: Inputs, site: Site) -> Callable[[Rings | None], list[Slide]]:
    """How to get the bodies within an outline, or all of them."""
    read: Callable[[Rings | None], list[Body]]
    if isinstance(inputs["SLIP_SURFACE"], HeldLine):
        (slip,) = inputs.surfaces("SLIP_SURFACE")

        def read(outline: Rings | None) -> list[Body]:
            return [drawn_body(site.ground, slip, outline, inputs["CELL_SIZE"])]

    else:
        read = BodyReader(inputs).read
    if inputs.stages and inputs["SLIP_KIND"] == "depth":
        inputs.note("The depths in SLIP_SURFACE are measured from the ground as it was before the earthworks.")
    return lambda outline: [carried_through_fill(site, body, inputs["DIRECTION"]) for body in read(outline)]


def read_bodies(inputs: Inputs, data: SiteData) -> list[Case]:
    read = _body_reader(inputs, data.site)
    if inputs["OUTLINE"] is None:
        return [Case(str(number), data, slide) for number, slide in enumerate(read(None), start=1)]
    cases = []
    for feature in steps(inputs.features("OUTLINE", ("polygon",))):
        case = Case(feature.name, data)
        try:
            case.outline = feature.rings
            case.found = read(case.outline)[0]
        except InputError as error:
            case.problem = inputs.explain(error)
        cases.append(case)
    return cases


def read_sections(inputs: Inputs, case: Case, azimuth: float) -> list[Section]:
    """A body's drawn sections, or those by spacing or count."""
    slices = inputs["SLICES"] or SLICE_COUNT
    if case.drawn is None:
        sections = even_sections(case.slide, azimuth, inputs["SECTION_COUNT"], inputs["SECTION_SPACING"], slices)
    else:
        features = case.own_sections()
        lines = [(each.name, each.line) for each in features if not each.problem]
        cuts = iter(drawn_sections(case.slide, azimuth, lines, slices))
        sections = [Section(each.name, problem=each.problem) if each.problem else next(cuts) for each in features]
    if not any(section.cut for section in sections):
        problems = " ".join(section.problem for section in sections[:QUOTED_PROBLEMS])
        raise InputError(f"{problems} Check the lines' place and CRS.")
    return sections


def read_drawn_lines(inputs: Inputs, case: Case) -> Drawn:
    return [(feature.name, feature.line) for feature in inputs.without_bad(case.own_sections())]
