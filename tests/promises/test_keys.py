"""Every algorithm of a release still takes what it took, needs no more, and declares what it gave."""

import pytest
import qgis.core
from promises.observing import value_used
from promises.recording.keys import layer_types
from promises.release import RELEASES
from qgis.core import QgsProcessing
from slope3d import InputError
from support.qgis_run import algorithm

SOURCE = QgsProcessing.SourceType
WITH_GEOMETRY = {int(SOURCE.TypeVectorPoint), int(SOURCE.TypeVectorLine), int(SOURCE.TypeVectorPolygon)}
# The kinds of layer that a wider kind takes too.
WITHIN = {
    int(SOURCE.TypeVectorAnyGeometry): WITH_GEOMETRY,
    int(SOURCE.TypeVector): {*WITH_GEOMETRY, int(SOURCE.TypeVectorAnyGeometry)},
}
each_algorithm = pytest.mark.parametrize(
    ("name", "promised"),
    [
        pytest.param(name, promised, id=f"{release.commit} {name}")
        for release in RELEASES
        for name, promised in release.read("algorithms").items()
    ],
)


def used(made, key, given):
    try:
        return value_used(made, key, given)
    except InputError as error:
        return error


def models_may_omit(definition):
    """QGIS holds a saved model invalid if a step lacks an input that cannot be left out."""
    optional = definition.flags() & definition.Flag.FlagOptional
    return bool(optional or (not definition.isDestination() and definition.checkValueIsAcceptable(None)))


def breaks(made, key, promised):
    definition = made.parameterDefinition(key)
    if definition is None:
        yield "is gone"
        return
    # A choice is known by the words that it takes, whatever the dialog shows for them.
    if promised["kind"] != "choice" and not isinstance(definition, getattr(qgis.core, promised["kind"])):
        yield f"is no longer a {promised['kind']}"
    taken = {kind for each in layer_types(definition) for kind in (each, *WITHIN.get(each, ()))}
    if not taken >= set(promised.get("layers", ())):
        yield "takes fewer kinds of layer"
    if promised.get("optional in models") and not models_may_omit(definition):
        yield "is now mandatory in models"
    if "default" in promised and (default := used(made, key, None)) != promised["default"]:
        yield f"left out gives {default!r}, not {promised['default']!r}"
    for given, value in promised.get("takes", ()):
        if (now := used(made, key, given)) != value:
            yield f"takes {given!r} as {now!r}, not as {value!r}"
        if not definition.checkValueIsAcceptable(given):
            yield f"makes a model invalid that gives it {given!r}"


def test_there_is_a_release():
    assert RELEASES


@each_algorithm
def test_its_keys_and_outputs_are_kept(name, promised):
    made = algorithm(name)
    assert made is not None, "the algorithm is gone"
    assert [f"{key} {fault}" for key, facts in promised["keys"].items() for fault in breaks(made, key, facts)] == []
    outputs = {each.name(): each.type() for each in made.outputDefinitions()}
    assert {key: outputs.get(key) for key in promised["outputs"]} == promised["outputs"]


@each_algorithm
def test_no_later_key_is_mandatory(name, promised):
    made = algorithm(name)
    later = [each for each in made.parameterDefinitions() if each.name() not in promised["keys"]]
    assert [each.name() for each in later if not models_may_omit(each)] == []
    inputs = [each.name() for each in later if not each.isDestination()]
    assert [key for key in inputs if isinstance(used(made, key, None), InputError)] == []
