"""A release's calls, models and project, on the files that it wrote, still give its layers and its numbers."""

from functools import cache

import pytest
from promises.corrections import SEARCH_TOLERANCE, TOLERANCE, moved
from promises.observing import observe
from promises.recording.calls import changed
from promises.release import RELEASES
from support.sweeps import sweep


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    return cache(lambda release: release.unpack(tmp_path_factory.mktemp(release.commit)))


def calls(release):
    return [pytest.param(release, *each, id=f"{release.commit} {each[0]}") for each in release.read("calls").items()]


def variations(release):
    examples = release.read("calls")
    for name, variation in release.read("variations").items():
        example = examples[variation["example"]]
        call = example | variation | changed(example, variation["change"])
        yield pytest.param(release, name, call, id=f"{release.commit} {name}")


@pytest.mark.parametrize(
    ("release", "name", "call"),
    [
        *sweep((each for release in RELEASES for each in calls(release)), 16),
        *sweep((each for release in RELEASES for each in variations(release)), 6),
    ],
)
def test_a_call_gives_what_it_gave(release, name, call, stored, tmp_path):
    numbers, forms = observe(call, stored(release), tmp_path)
    kept = {output: {part: forms.get(output, {}).get(part) for part in form} for output, form in call["forms"].items()}
    assert kept == call["forms"]
    assert moved(release, name, call["numbers"], numbers, SEARCH_TOLERANCE if call.get("search") else TOLERANCE) == {}
