"""The invented raw data of the manual's five jobs, one module each. Each lies at its own place on the map."""

from . import catchment, cutting, dam, landslide, quarry
from .data import JobData


def example_jobs() -> dict[str, JobData]:
    """By the word that leads the names of its files."""
    return {
        "cutting": cutting.data(),
        "landslide": landslide.data(),
        "quarry": quarry.data(),
        "dam": dam.data(),
        "catchment": catchment.data(),
    }
