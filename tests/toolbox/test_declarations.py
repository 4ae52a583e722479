from qgis.core import QgsApplication
from slope3d.algorithms import ALGORITHMS
from support import ROOT, manual


def test_the_reference_page_is_up_to_date():
    assert (ROOT / "docs" / "reference.md").read_text(encoding="utf-8") == manual.reference(), "run scripts/docs"


def test_every_parameter_has_help_and_a_key_of_its_own():
    for algorithm in ALGORITHMS:
        keys = [each.key for each in (*algorithm.inputs, *algorithm.products)]
        outputs = [each.key for each in (*algorithm.products, *algorithm.values)]
        assert len(set(keys)) == len(keys) and len(set(outputs)) == len(outputs), algorithm.key
        made = QgsApplication.processingRegistry().algorithmById(f"slope3d:{algorithm.key}")
        assert [each.name() for each in made.parameterDefinitions() if each.help()] == keys


def test_the_provider_makes_new_algorithms_when_it_is_refreshed():
    provider = QgsApplication.processingRegistry().providerById("slope3d")
    provider.refreshAlgorithms()
    assert len(provider.algorithms()) == len(ALGORITHMS)
