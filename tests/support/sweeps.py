"""Sweeps run whole under `--exhaustive`, and otherwise as a small sample that is the same on every run."""

import random

_options = {"exhaustive": False}


def pytest_addoption(parser):
    parser.addoption("--exhaustive", action="store_true", help="run every case of every sweep")


def pytest_configure(config):
    _options["exhaustive"] = config.getoption("exhaustive")


def sweep(cases, count, most=None):
    """`count` of the cases in their order; under `--exhaustive` all, or `most`. For a loop, or for parametrize."""
    cases = list(cases)
    if _options["exhaustive"]:
        count = most or len(cases)
    if count >= len(cases):
        return cases
    return [cases[number] for number in sorted(random.Random(len(cases)).sample(range(len(cases)), count))]


def exhaustive_only(test):
    """For a slow test of a further case of something that the default run already tries."""
    test.__test__ = _options["exhaustive"]
    return test
