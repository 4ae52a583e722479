"""Writes the manual's pictures. Those of the jobs are taken from their reports."""

import base64
import io
import re
import tempfile
from pathlib import Path

from PIL import Image

from . import ROOT
from .conventions import DRAWINGS
from .jobs import INPUTS, job_parameters
from .qgis_run import run, start

# By picture: the report, and how the figure's caption starts.
FIGURES = {
    "cutting-search": ("cutting_search_report", "The critical surface in red"),
    "cutting-nails": ("cutting_design_report", "Section A"),
    "landslide-body": ("landslide_back_analysis_report", "The body in its ground"),
    "landslide-buttress": ("landslide_comparison_report", "Section A"),
    "quarry-body": ("quarry_body_report", "The body in its ground"),
    "quarry-section": ("quarry_section_report", "The critical surface in red"),
    "dam-seepage": ("dam_seepage_report", ""),
    "dam-construction": ("dam_design_report", "Section A"),
    "catchment-shallow": ("catchment_rain_report", "FS of each cell"),
    "catchment-score": ("catchment_shallow_score", "The higher a curve"),
}
LAST_OF_ITS_KIND = {"landslide-buttress"}


def save(name, png):
    """On a palette, which keeps the plugin's ZIP small."""
    picture = Image.open(io.BytesIO(png)).convert("RGB").quantize(128, dither=0)
    picture.save(ROOT / "docs" / "pictures" / f"{name}.png", optimize=True)


def write_pictures():
    for name, draw in DRAWINGS.items():
        png = io.BytesIO()
        draw().savefig(png, format="png", dpi=130, bbox_inches="tight")
        save(name, png.getvalue())
    with tempfile.TemporaryDirectory() as folder:
        run("examplesite", OUTPUT=folder)
        for job in INPUTS:
            run(*job_parameters(job, folder), OUTPUT=None)
        for name, (report, caption) in FIGURES.items():
            page = (Path(folder) / f"{report}.html").read_text(encoding="utf-8")
            found = re.findall(f'alt="{caption}[^"]*" src="data:image/png;base64,([^"]+)"', page)
            save(name, base64.b64decode(found[-(name in LAST_OF_ITS_KIND)]))


if __name__ == "__main__":
    start()
    write_pictures()
