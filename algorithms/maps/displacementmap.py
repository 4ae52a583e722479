"""The infinite slope in an earthquake."""

from __future__ import annotations

import numpy as np

from ...slope3d_plugin.engine.gaps import REASONS, UNSTABLE
from ...slope3d_plugin.engine.hazard.shaking import DisplacementMap
from ...slope3d_plugin.engine.places import percent
from ...slope3d_plugin.engine.studies.displacement.regressions import SHAKING_FIELDS, chosen_regression
from ...slope3d_plugin.layers.reading.cover import read_cover, read_quantities
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.report.sections.displacement import describe_displacement_map
from ...slope3d_plugin.toolbox.cover_algorithm import CoverAlgorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import map_keys, output_keys, shaking_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, Value

_NO_YIELD = "NoData where the ground fails without shaking."


class DisplacementMapAlgorithm(CoverAlgorithm):
    key = "displacementmap"
    title = "Displacement map (shallow slides in an earthquake)"
    summary = "For every cell, the yield coefficient of the soil cover, and how far it slides by a regression."
    use_when = (
        "to rank slopes for a scenario or a ShakeMap. For one body, or for a record, use Earthquake displacement."
    )
    avoid_when = "where soil may liquefy or lose strength as it moves."
    then = "Check it with Score a map, with the hazard in high values."
    inputs = (
        site_keys.DEM,
        *map_keys.DEPTHS,
        shaking_keys.MODEL,
        *(key for each in shaking_keys.MEASURES for key in map_keys.with_raster(each)),
        *shaking_keys.without_kh(map_keys.COVER_DETAILS),
    )
    products = (
        RasterOutput("OUTPUT", "Displacement", f"The median, in cm. {_NO_YIELD}", style="displacement"),
        RasterOutput("OUTPUT_YIELD", "Yield coefficient", f"The KH at which FS is 1. {_NO_YIELD}", style="amount"),
        RasterOutput("OUTPUT_LOW", "Displacement, low", "One deviation below the median, in cm.", style="displacement"),
        RasterOutput(
            "OUTPUT_HIGH", "Displacement, high", "One deviation above the median, in cm.", style="displacement"
        ),
        map_keys.REASON.but(usual=True),
        output_keys.REPORT,
    )
    values = (
        Value("DISPLACEMENT", "Greatest median displacement (cm)"),
        Value("YIELD", "Lowest yield coefficient"),
        map_keys.UNSTABLE_AREA,
    )
    layers = {"median": "OUTPUT", "yield": "OUTPUT_YIELD", "low": "OUTPUT_LOW", "high": "OUTPUT_HIGH"}

    def execute(self, job: Job) -> None:
        shaking = read_quantities(job, SHAKING_FIELDS)
        regression, cover = chosen_regression(job["MODEL"], shaking), read_cover(job, read_site(job).site, shaking)
        job.log(f"The regression is {regression.label}.")
        job.warn_all(regression.warnings({name: cover.survey.points.sample(each) for name, each in shaking.items()}))
        stretched: list[int] = []
        summaries = self.write_map(
            job,
            cover,
            DisplacementMap(regression),
            [lambda _, __, layers: stretched.append(np.count_nonzero(layers["stretched"]))],
        )
        median, unstable = summaries["median"], summaries["reason"].areas[list(REASONS).index(UNSTABLE)]
        job.results["UNSTABLE_AREA"] = unstable
        if median.cells:
            job.results |= {"DISPLACEMENT": median.highest, "YIELD": summaries["yield"].lowest}
        if unstable:
            job.warn(
                f"{unstable:,.0f} m² has an FS below 1 without shaking, and so no yield coefficient. It is NoData in "
                "the displacement, though it is the worst ground. OUTPUT_REASON shows where."
            )
        if sum(stretched) and median.cells:
            job.warn(regression.stretch_warning(f"On {percent(sum(stretched) / median.cells)} of the cells, ky"))
        if report := job.report():
            describe_displacement_map(report, cover, regression, summaries)
