"""The report: one self-contained HTML page. Every text passes through `escape`, so users' names stay text."""

from __future__ import annotations

import base64
import datetime
import io
import math
import platform
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any, Callable

import numpy as np

from ..engine.errors import require
from ..engine.geometry.arrays import Array
from ..engine.methods import METHODS
from ..engine.methods.result import Result
from ..engine.progress import checkpoint
from ..engine.version import VERSION
from ..palette import FS_BREAKS, FS_COLOURS, IDLE_COLOUR

_STYLE = """
body{font:10.5pt/1.45 "Segoe UI",Helvetica,Arial,sans-serif;color:#1d2428;max-width:50em;margin:2em auto;padding:0 1em}
h1{font-size:1.6em;margin:0}h2{font-size:1.15em;margin:1.5em 0 .4em;border-bottom:1px solid #c9d1d6;break-after:avoid}
h3{font-size:1em;margin:1em 0 .2em;break-after:avoid}.quiet,figcaption{color:#56636b;font-size:.9em}
.result{display:flex;flex-wrap:wrap;gap:.6em 2em;margin:1em 0;padding:.7em 1em;
background:#f3f5f6;border-left:.6em solid}
.result b{display:block;font-size:1.25em}.result div:first-child b{font-size:1.9em;line-height:1.1}
.result div{align-self:flex-end}.warnings{background:#fff7e6;border:1px solid #e0b060;padding:.5em 1em .5em 2em}
table{border-collapse:collapse;margin:.6em 0;font-size:.92em}
th,td{padding:.2em .7em;border-bottom:1px solid #dde3e6;text-align:left}
th{border-bottom:1.5px solid #56636b;vertical-align:bottom}.number{text-align:right;font-variant-numeric:tabular-nums}
figure{margin:1em 0}img{max-width:100%}.equation{font-family:Cambria,Georgia,serif;margin:.3em 0 .3em 1.5em}
figure,tr,.result{break-inside:avoid}@page{margin:18mm}@media print{body{margin:0;max-width:none}}
"""
_SYMBOLS = (
    "W is a column's weight, A its true base area, u the pore pressure on it, δ its true dip, and α its dip along "
    "the slide. Strength is Mohr-Coulomb in effective stress, with one FS on the whole surface."
)
_SIDES = (
    "Vertical sides along the slide carry τ = K·σ′v·tan φ of the material in them, summed over their height, "
    "parallel to the base. K0 = 1 − sin φ, KA = (1 − sin φ)/(1 + sin φ), and Kτ is their mean. External forces act "
    "in full; mobilised ones are divided by FS. The back scarp gives none."
)
_DETAILS = {
    "lambda": "λ = {}",
    "mu": "μ = {}",
    "nu": "ν = {}",
    "overall_angle": "βg = {}°",
    "axis_elevation": "axis at {} m",
    "resisting": "resisting {} kN",
    "driving": "driving {} kN",
    "side_force": "sides {} kN",
    "in_tension": "{} columns in tension",
    "small_m_alpha": "{} with m_α below 0.2",
}
_MOST_ROWS = 250


def factor(value: float | None) -> str:
    """An FS or a ratio, or a dash where there is none."""
    return "–" if value is None or not math.isfinite(value) else f"{value:.3f}"


def number(value: Any) -> str:
    """Four significant figures, without an exponent."""
    if value is None or isinstance(value, str):
        return "–" if value is None else value
    if not math.isfinite(value):
        return "–"
    return (
        f"{value:,.0f}"
        if abs(value) >= 1000
        else np.format_float_positional(round(value, 6) + 0.0, 4, fractional=False, trim="-")
    )


def solution(result: Result) -> str:
    """A method's other unknowns and checks, or why it has no solution."""
    if result.fs is None:
        return result.status
    return "; ".join(
        text.format(number(result.details[name])) for name, text in _DETAILS.items() if name in result.details
    )


class Report:
    """`to_map` turns local x and y into the coordinates that label a plan; None labels it in local metres."""

    def __init__(self, title: str, to_map: Callable[[Array, Array], tuple[Array, Array]] | None = None) -> None:
        self.title, self.to_map = title, to_map
        self._headline = ""
        self._parts: list[str] = []

    def headline(self, *items: tuple[str, str], fs: float | None = None) -> None:
        """The result, first on the page, with the colour of its class of FS."""
        colour = IDLE_COLOUR if fs is None else FS_COLOURS[bisect_right(FS_BREAKS, fs)]
        cells = "".join(
            f'<div><span class="quiet">{escape(label)}</span><b>{escape(value)}</b></div>' for label, value in items
        )
        self._headline = f'<div class="result" style="border-color:{colour}">{cells}</div>'

    def heading(self, text: str) -> None:
        self._parts.append(f"<h2>{escape(text)}</h2>")

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{escape(text)}</p>")

    def table(self, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
        texts = [[number(cell) for cell in row] for row in rows]
        numeric = [all(_is_number(row[column]) for row in texts) for column in range(len(header))]

        def line(tag: str, cells: Sequence[str]) -> str:
            classes = (' class="number"' if right else "" for right in numeric)
            return (
                "<tr>" + "".join(f"<{tag}{kind}>{escape(cell)}</{tag}>" for cell, kind in zip(cells, classes)) + "</tr>"
            )

        body = "".join(line("td", row) for row in texts[:_MOST_ROWS])
        self._parts.append(f"<table><thead>{line('th', header)}</thead>{body}</table>")
        if len(texts) > _MOST_ROWS:
            self.paragraph(f"The first {_MOST_ROWS} of {len(texts):,} rows are shown; the output layer has them all.")

    def figure(self, figure: Any, caption: str) -> None:
        checkpoint()
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=150, bbox_inches="tight", metadata={"Software": None})
        data, width = (
            base64.b64encode(image.getvalue()).decode(),
            int.from_bytes(image.getvalue()[16:20], "big") * 96 // 150,
        )
        self._parts.append(
            f'<figure><img width="{width}" alt="{escape(caption)}" '
            f'src="data:image/png;base64,{data}"><figcaption>{escape(caption)}</figcaption></figure>'
        )

    def methods(self, keys: Sequence[str], *, sides: bool = False) -> None:
        """Each method's equation and assumptions."""
        self.heading("Method")
        for method in (METHODS[key] for key in keys):
            self._parts.append(f'<h3>{escape(method.label)}</h3><p class="equation">{escape(method.equation)}</p>')
            self.paragraph(method.assumptions)
        if sides:
            self._parts.append("<h3>Side resistance</h3>")
            self.paragraph(_SIDES)
        self.paragraph(_SYMBOLS)

    def html(
        self, warnings: Sequence[str], inputs: Sequence[tuple[str, str, str]], frame: str, versions: Mapping[str, str]
    ) -> str:
        self.heading("Inputs")
        self.table(("Input", "Key", "Value"), inputs)
        self.paragraph(frame)
        libraries = {name: require(name).__version__ for name in ("numpy", "scipy", "matplotlib")}
        every = {"Slope3D": VERSION, **versions, "Python": platform.python_version(), **libraries}
        listed = "".join(f"<li>{escape(warning)}</li>" for warning in warnings)
        return "\n".join([
            '<!DOCTYPE html>\n<html lang="en"><head><meta '
            f'charset="utf-8"><title>{escape(self.title)}</title><style>{_STYLE}</style></head><body>',
            f'<h1>{escape(self.title)}</h1><div class="quiet">Slope3D, {datetime.date.today().isoformat()}</div>',
            self._headline,
            f'<h2>Warnings</h2><ul class="warnings">{listed}</ul>' if warnings else '<p class="quiet">No warnings.</p>',
            *self._parts,
            '<h2>Versions</h2><p '
            f'class="quiet">{escape(", ".join(f"{name} {version}" for name, version in every.items()))}</p>',
            "</body></html>\n",
        ])  # fmt: skip


def _is_number(text: str) -> bool:
    return not text.strip("0123456789,.+-– %")
