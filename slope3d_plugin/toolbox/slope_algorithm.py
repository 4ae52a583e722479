"""The start of every design that builds on a slope's critical circle."""

from __future__ import annotations

from ..engine.studies.critical_slope import CriticalSlope, critical_slope
from ..layers.reading.slope import read_slope
from .algorithm import Algorithm
from .job import Job
from .keys import method_keys


class SlopeAlgorithm(Algorithm):
    """Without MIN_DEPTH, circles shallower than `least_share` of the slope's height are ignored."""

    section = "design"
    least_share = 0.0

    def find_circle(self, job: Job) -> CriticalSlope:
        return critical_slope(
            read_slope(job), job["METHOD"], method_keys.options(job), job["MIN_DEPTH"], self.least_share, job.warn
        )
