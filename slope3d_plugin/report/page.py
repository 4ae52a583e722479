"""The report: one self-contained HTML page. Every text passes through `escape`, so users' names stay text."""

from __future__ import annotations

import base64
import datetime
import io
import platform
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any, Callable, Protocol

from ..engine.errors import require
from ..engine.geometry.arrays import Array
from ..engine.progress import checkpoint
from ..engine.version import VERSION
from ..palette import FS_BREAKS, FS_COLOURS, IDLE_COLOUR
from .formats import number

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
pre{white-space:pre-wrap;overflow-wrap:anywhere;font-size:.85em;background:#f3f5f6;padding:.5em}
figure,table,tr,.result,pre,li{break-inside:avoid}
.result,.warnings{print-color-adjust:exact;-webkit-print-color-adjust:exact}
@page{margin:18mm}@media print{body{margin:0;max-width:none;font-size:9.5pt}img{max-height:115mm;width:auto}}
"""
_MOST_ROWS = 250
_FIGURE_DPI, _SCREEN_DPI = 150, 96
_PNG_WIDTH = slice(16, 20)  # where a PNG's header holds its width in pixels


class MapFrame(Protocol):
    """From the engine's local metres to the user's coordinates."""

    def from_local(self, x: Array, y: Array) -> tuple[Array, Array]: ...

    def point_from_local(self, x: float, y: float) -> tuple[float, float]: ...

    def place(self, x: float, y: float) -> str: ...


class Report:
    """`to_map` turns local x and y into the coordinates that label a plan; None labels it in local metres.

    `run_name` is the user's, and heads the page above the algorithm's `title`.
    """

    def __init__(
        self,
        title: str,
        frame: MapFrame,
        to_map: Callable[[Array, Array], tuple[Array, Array]] | None = None,
        run_name: str = "",
    ) -> None:
        self.title, self.frame, self.to_map, self.run_name = title, frame, to_map, run_name
        self._headline: list[tuple[str, str]] = []
        self.colour = IDLE_COLOUR
        self._opening: list[str] = []
        self._parts: list[str] = []

    def headline(self, *items: tuple[str, str], fs: float | None = None) -> None:
        """Add labelled values to the result, which is first on the page and has the colour of its class of FS."""
        self._headline += items
        if fs is not None:
            self.colour = FS_COLOURS[bisect_right(FS_BREAKS, fs)]

    def heading(self, text: str) -> None:
        self._parts.append(f"<h2>{escape(text)}</h2>")

    def subheading(self, text: str, equation: str = "") -> None:
        below = f'<p class="equation">{escape(equation)}</p>' if equation else ""
        self._parts.append(f"<h3>{escape(text)}</h3>{below}")

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{escape(text)}</p>")

    def table(self, header: Sequence[str], rows: Iterable[Sequence[Any]], *, before_warnings: bool = False) -> None:
        texts = [[number(cell) for cell in row] for row in rows]
        numeric = [all(_is_number(row[column]) for row in texts) for column in range(len(header))]

        def line(tag: str, cells: Sequence[str]) -> str:
            classes = (' class="number"' if right else "" for right in numeric)
            return (
                "<tr>" + "".join(f"<{tag}{kind}>{escape(cell)}</{tag}>" for cell, kind in zip(cells, classes)) + "</tr>"
            )

        body = "".join(line("td", row) for row in texts[:_MOST_ROWS])
        (self._opening if before_warnings else self._parts).append(
            f"<table><thead>{line('th', header)}</thead>{body}</table>"
        )
        if len(texts) > _MOST_ROWS:
            self.paragraph(f"The first {_MOST_ROWS} of {len(texts):,} rows are shown.")

    def figure(self, figure: Any, caption: str, *, first: bool = False) -> None:
        """The `first` one follows the warnings, whenever it is added."""
        checkpoint()
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=_FIGURE_DPI, bbox_inches="tight", metadata={"Software": None})
        data = base64.b64encode(image.getvalue()).decode()
        width = int.from_bytes(image.getvalue()[_PNG_WIDTH], "big") * _SCREEN_DPI // _FIGURE_DPI
        self._parts.insert(
            0 if first else len(self._parts),
            f'<figure><img width="{width}" alt="{escape(caption)}" '
            f'src="data:image/png;base64,{data}"><figcaption>{escape(caption)}</figcaption></figure>',
        )

    def html(
        self,
        warnings: Sequence[str],
        inputs: Sequence[tuple[str, str, str]],
        frame: str,
        versions: Mapping[str, str],
        command: str,
    ) -> str:
        self.heading("Inputs")
        self.table(("Input", "Key", "Value"), inputs)
        self.paragraph(frame)
        self.paragraph(
            "This command repeats the run, once OUTPUT is added. It takes each layer whole, as its file holds it."
        )
        self._parts.append(f"<pre>{escape(command)}</pre>")
        libraries = {name: require(name).__version__ for name in ("numpy", "scipy", "matplotlib")}
        every = {"Slope3D": VERSION, **versions, "Python": platform.python_version(), **libraries}
        title, today = escape(self.run_name or self.title), datetime.date.today().isoformat()
        tool = escape(f"{self.title}, ") if self.run_name else ""
        software = escape(", ".join(f"{name} {version}" for name, version in every.items()))
        lines = [
            "<!DOCTYPE html>",
            f'<html lang="en"><head><meta charset="utf-8"><title>{title}</title><style>{_STYLE}</style></head><body>',
            f'<h1>{title}</h1><div class="quiet">{tool}Slope3D, {today}</div>',
            _result_box(self._headline, self.colour),
            *self._opening,
            _warning_list(warnings),
            *self._parts,
            f'<h2>Versions</h2><p class="quiet">{software}</p>',
            "</body></html>\n",
        ]
        return "\n".join(lines)


def _result_box(items: Sequence[tuple[str, str]], colour: str) -> str:
    cells = "".join(
        f'<div><span class="quiet">{escape(label)}</span><b>{escape(value)}</b></div>' for label, value in items
    )
    return f'<div class="result" style="border-color:{colour}">{cells}</div>'


def _warning_list(warnings: Sequence[str]) -> str:
    listed = "".join(f"<li>{escape(warning)}</li>" for warning in warnings)
    return f'<h2>Warnings</h2><ul class="warnings">{listed}</ul>' if warnings else '<p class="quiet">No warnings.</p>'


def _is_number(text: str) -> bool:
    return not text.strip("0123456789,.+-– %")
