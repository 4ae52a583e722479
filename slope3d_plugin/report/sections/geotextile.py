"""The geotextile designs: their verdicts, drawings and schedule of layers."""

from __future__ import annotations

from collections.abc import Mapping

from ...engine.body.section_lines import section_lines
from ...engine.methods.result import Options
from ...engine.studies.geotextile.design import Design
from ..figures.plan import Plan
from ..figures.section_view import circle_figure
from ..formats import factor
from ..page import Report
from .bodies import draw_with_main_section

_METHOD = (
    "Layers are laid from the toe up, wrapped at the face. Each adds T·cos α to the resistance where the slip "
    "surface crosses it (T·y/R on a circle), in 3D over the width that is crossed. T is the allowable strength, or "
    "what the layer's length behind the surface anchors on both of its faces, if that is less. Each count is checked "
    "on the circle that is then critical. Sliding along a layer, bearing capacity and settlement are not checked."
)

_MARGIN = 0.15  # of a circle's length, beyond the longest layer


def verdict(design: Design, target: float) -> str:
    if design.count is None and design.result.fs is None:
        return f"The layers cannot be designed with this METHOD. {design.result.status}"
    if design.is_unsettled:
        return (
            f"The design did not settle: each search found a body that needs more layers. The last gives FS "
            f"{factor(design.result.fs)} with {design.layers.levels.size}. Use the 2D design, or a stronger geotextile."
        )
    if design.count is None:
        return (
            f"No number of layers that fits is enough: all {design.layers.levels.size} give FS "
            f"{factor(design.result.fs)}, below {target:g}. Use a stronger geotextile, closer or longer layers or a "
            "flatter slope, or improve the subsoil."
        )
    if not design.count:
        return f"No layers are needed: FS is {factor(design.result.fs)}."
    layers = "1 layer gives" if design.count == 1 else f"{design.count} layers give"
    return f"{layers} FS {factor(design.result.fs)}."


def describe_designs(report: Report, designs: Mapping[str, Design], strength: float, target: float) -> None:
    counts = [
        (f"Layers in {name}", "none found" if each.count is None else str(each.count)) for name, each in designs.items()
    ]
    report.headline(*counts, ("Allowable strength", f"{strength:.1f} kN/m"), ("Target FS", f"{target:g}"))
    report.heading("Design")
    rows = [
        (
            name,
            factor(each.unreinforced.fs),
            factor(each.one_fewer.fs if each.one_fewer else None),
            factor(each.result.fs),
            verdict(each, target),
        )
        for name, each in designs.items()
    ]
    report.table(("", "FS without layers", "With one fewer", "As designed", "Result"), rows)
    for name, design in designs.items():
        if design.count != 0:
            _draw_design(report, name, design)
    _describe_schedule(report, designs)


def describe_layer_method(report: Report, half_length: float, end_length: float) -> None:
    report.paragraph(
        f"{_METHOD} In 3D, the FS is the lower of two: that circle as a body with lc = {half_length:.3g} m and ls = "
        f"{end_length:.3g} m, and the critical body of any shape that is no wider. It holds only if something limits "
        "the slide to that width."
    )


def _draw_design(report: Report, name: str, design: Design) -> None:
    circle, layers, slide = design.judged.search.circle, design.layers, design.judged.slide
    if slide is not None and design.result.azimuth is not None:
        plan, options = Plan.of_body(report, slide, design.result.azimuth), Options(design.result.azimuth)
        captions = (
            f"The {name} design, and the body that is critical with it.",
            "Section A, through its centre of mass.",
        )
        draw_with_main_section(report, plan, slide, options, *captions)
        return
    overhang = max(circle.entry - layers.back.min(), layers.face.max() - circle.exit, 0.0)
    margin = _MARGIN + overhang / (circle.exit - circle.entry)
    lines = section_lines(circle.transect.site, circle.section, margin=margin)
    report.figure(circle_figure(lines, circle), f"The {name} design, and the circle that is critical with it.")


def _describe_schedule(report: Report, designs: Mapping[str, Design]) -> None:
    """Both designs have their layers at the same levels, so the shorter list is the start of the longer."""
    built = [each.layers if each.count else each.layers.lowest(0) for each in designs.values()]
    levels = max((each.levels for each in built), key=len)
    if levels.size:
        lengths = [
            [*(f"{value:.1f}" for value in each.face - each.back), *[None] * (levels.size - each.levels.size)]
            for each in built
        ]
        report.table(
            ("Layer", "Level (m)", "Length in 2D (m)", "Length in 3D (m)"),
            zip(range(1, levels.size + 1), (f"{level:.2f}" for level in levels), *lengths),
        )
