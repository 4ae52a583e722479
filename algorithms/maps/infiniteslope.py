"""The infinite slope, cell by cell."""

from __future__ import annotations

from ...slope3d_plugin.engine.hazard.chance import SafetyMap
from ...slope3d_plugin.layers.reading.cover import read_cover
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.report.sections.maps import describe_infinite_slope
from ...slope3d_plugin.toolbox.cover_algorithm import CoverAlgorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import chance_keys, map_keys, output_keys, site_keys
from ...slope3d_plugin.toolbox.map_writer import wanted_draws


class InfiniteSlope(CoverAlgorithm):
    key = "infiniteslope"
    title = "Infinite slope map (shallow slides)"
    summary = (
        "For every cell, the FS of a plane parallel to the ground at a given depth, and its probability of failure."
    )
    use_when = "for slides in the soil cover that are much longer than they are deep."
    avoid_when = "for deep slides, or on cells much smaller than the depth: use Stability map."
    then = "Check it with Score a map, or add a storm with Rainfall map."
    inputs = (site_keys.DEM, *map_keys.DEPTHS, *map_keys.COVER_DETAILS, *chance_keys.FOR_MAPS)
    products = (map_keys.SHALLOW_FS, *chance_keys.MAP_OUTPUTS, map_keys.REASON, output_keys.REPORT)
    values = (output_keys.FS, map_keys.UNSTABLE_AREA, chance_keys.HIGHEST)
    layers = {"fs": "OUTPUT"}

    def execute(self, job: Job) -> None:
        data = read_site(job)
        cover, draws = read_cover(job, data.site), wanted_draws(job, data)
        summaries = self.write_map(job, cover, SafetyMap(draws))
        if report := job.report():
            describe_infinite_slope(report, cover, summaries, draws)
