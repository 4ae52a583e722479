"""The seepage that a site file holds."""

from __future__ import annotations

from ...engine.files.seepage_file import StoredSeepage, read_seepage
from ...engine.site.description import Site
from .held import local
from .inputs import Inputs


def stored_seepage(inputs: Inputs) -> StoredSeepage:
    site = inputs["SITE"]
    return read_seepage(site.file.seepage).moved(lambda points: local(inputs.frame, points, site.crs))


def with_stored_seepage(inputs: Inputs, site: Site) -> Site:
    """Unless other water has been given in its place."""
    if inputs["SITE"] is None or not inputs["SITE"].has_seepage:
        return site
    stored = stored_seepage(inputs)
    if stored.earthworks != len(inputs.stages):
        inputs.warn(
            "SITE has had earthworks since its seepage was computed, and its pore pressures are still those of the "
            "ground before them. Run Seepage on it again: it needs only the site."
        )
    if "water_depth" in (inputs["UNKNOWN"], inputs["VARIABLE"]):
        inputs.warn("The water depths of the study replace the seepage of SITE, and any pond with it.")
    return site.with_seepage(stored.seepage)
