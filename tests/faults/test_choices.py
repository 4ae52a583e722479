"""Choices and flags as scripts give them. The dialogs are tried in installed/test_desktop.py."""

import pytest
from qgis.core import QgsProcessingContext
from slope3d import InputError
from slope3d.algorithms import ALGORITHMS
from slope3d.slope3d_plugin.toolbox.keys.side_keys import SIDE_COHESION
from slope3d.slope3d_plugin.toolbox.kinds.choice_words import words_for
from slope3d.slope3d_plugin.toolbox.kinds.value_inputs import Choice, Number

INPUTS = list(dict.fromkeys(each for algorithm in ALGORITHMS for each in algorithm.inputs))


def read(parameter, given):
    return parameter.read(parameter.definition(), {parameter.key: given}, QgsProcessingContext())


def test_a_choice_lists_its_keys_for_scripts_and_takes_no_position():
    for each in (each for each in INPUTS if isinstance(each, Choice)):
        assert each.definition().options() == list(each.options)
        assert len(set(map(words_for, each.options))) == len(each.options)
        with pytest.raises(InputError, match=each.options[0]):
            read(each, 1)


def test_a_box_can_hold_a_number_beyond_either_limit():
    for each in (each for each in INPUTS if type(each) is Number and not each.whole):
        assert each.definition().minimum() < each.low - 1e4 and each.definition().maximum() > each.high


def test_a_flag_that_says_no_is_off():
    assert [read(SIDE_COHESION, text) for text in ("no", "Off", "FALSE", "yes", 1)] == [False] * 3 + [True] * 2
    with pytest.raises(InputError, match="true or false"):
        read(SIDE_COHESION, "nein")
