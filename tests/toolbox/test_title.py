import html

import pytest
from qgis.core import QgsProcessingContext, QgsProcessingOutputLayerDefinition, QgsProject, QgsVectorLayer
from support.faults import hill_job, main_output, taking
from support.qgis_run import Feedback, algorithm
from support.sweeps import sweep

TITLE = "Cut <b>3</b> & 'wet' {0}"


def test_all_but_the_example_take_a_title():
    assert taking("TITLE") == taking() and algorithm("sideresistancechart").parameterDefinition("TITLE")


@pytest.mark.parametrize("name", sweep(taking(), 1))
def test_a_title_names_the_report_and_the_layers(files, name):
    made, context, report = algorithm(name), QgsProcessingContext(), files.folder / "report.html"
    main = made.parameterDefinition(main_output(made))
    path = files.path("." + main.defaultFileExtension())
    output = QgsProcessingOutputLayerDefinition(path, QgsProject.instance())
    given = {**hill_job(files, name), "TITLE": f" {TITLE}\n", main.name(): output, "REPORT": str(report)}
    assert made.run(given, context, Feedback())[1]
    page = report.read_text(encoding="utf-8")
    assert f"<h1>{html.escape(TITLE)}</h1>" in page and "<b>3" not in page.split("</h1>")[0] and made.title in page
    (details,), layer = context.layersToLoadOnCompletion().values(), QgsVectorLayer(path, "file")
    details.setOutputLayerName(layer)
    assert layer.name() == f"{TITLE}: {main.description()}"
