"""Programs that were written against a release's public Python names still run, and give its numbers."""

import pytest
import slope3d
from promises.corrections import moved
from promises.observing import observe_python
from promises.recording.python_names import attributes_of, parameters_of
from promises.release import RELEASES


@pytest.mark.parametrize(
    ("name", "promised"),
    [
        pytest.param(name, promised, id=f"{release.commit} {name}")
        for release in RELEASES
        for name, promised in release.read("python")["names"].items()
    ],
)
def test_a_public_name_keeps_its_signature(name, promised):
    public = getattr(slope3d, name)
    assert name in slope3d.__all__
    assert set(promised.get("attributes", ())) <= attributes_of(public)
    assert set(promised.get("bases", ())) <= {each.__name__ for each in getattr(public, "__mro__", ())}
    if "parameters" in promised:
        before, now = promised["parameters"], parameters_of(public)
        assert [key for key in before if key not in now or not before[key].items() <= now[key].items()] == []
        assert [key for key in now if key not in before and "default" not in now[key]] == []


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.commit)
def test_the_manuals_example_gives_what_it_gave(release):
    promised = release.read("python")
    found = observe_python(promised["example"], promised["expressions"])
    assert moved(release, "python", promised["numbers"], found) == {}
