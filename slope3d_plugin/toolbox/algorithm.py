"""The base of every algorithm. A subclass declares its parameters and writes `execute`."""

from __future__ import annotations

import html
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
)
from qgis.PyQt.QtGui import QIcon

from ..engine.errors import CancelledError, InputError, NoSolutionError
from ..engine.progress import watching
from ..layers.writing.loaded_layers import ShownFiles
from .job import Job
from .keys.output_keys import TITLE
from .keys.site_keys import SITE_FILE
from .kinds.outputs import Destination, Value
from .kinds.value_inputs import Parameter, tr
from .site_values import read_values

ICONS = Path(__file__).resolve().parents[2] / "icons"
# The toolbox sorts by name, so the numbers keep the order of work.
GROUPS = {
    "start": "1 Start here",
    "site": "2 Describe the site",
    "search": "3 Find the critical surface",
    "surfaces": "4 Build or export a surface",
    "safety": "5 Analyse a slip surface",
    "design": "6 Study and design",
    "maps": "7 Map a landscape",
}
_FOLDED = "Without a site file, give the DEM, the soil and the water under Advanced Parameters. "
_NO_MEMORY = "There is not enough memory for this run. Set a larger CELL_SIZE, or analyse a smaller area."


class Algorithm(QgsProcessingAlgorithm):
    """`key` is the algorithm's id, and `section` a key of GROUPS."""

    key: str
    title: str
    section: str
    summary: str
    use_when: str
    avoid_when: str
    then: str  # what to do next
    inputs: Sequence[Parameter]
    products: Sequence[Destination]
    values: Sequence[Value] = ()
    inherits: Sequence[Parameter] = ()  # what it takes from SITE although it has no such input

    up_front: Collection[str] = ("SLIP_SURFACE", "SECTIONS")  # the parts of a site that its dialog does not fold away

    def __init_subclass__(cls) -> None:
        """Whatever takes inputs takes a TITLE after them. Where a site file can give the DEM, that comes first."""
        if inputs := {each.key: each for each in vars(cls).get("inputs", ())}:
            takes_site = "SITE" not in inputs and "DEM" in inputs and inputs["DEM"].from_site
            cls.inputs = (*[SITE_FILE] * takes_site, *cls.inputs, TITLE)

    def execute(self, job: Job) -> None:
        """Read from the job, call the engine, and write to the job."""
        raise NotImplementedError

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return tr(self.title)

    def groupId(self) -> str:
        return self.section

    def group(self) -> str:
        return tr(GROUPS[self.section])

    def tags(self) -> list[str]:
        return ["slope", "stability", "landslide", "factor of safety", "geotechnical", self.key]

    def svgIconPath(self) -> str:
        return str(ICONS / f"{self.section}.svg")

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def shortDescription(self) -> str:
        return tr(self.summary)

    def shortHelpString(self) -> str:
        summary, use, avoid, then = (
            html.escape(tr(text), quote=False) for text in (self.summary, self.use_when, self.avoid_when, self.then)
        )
        return (
            f"{summary}\n<b>{tr('Use it')}</b> {use}\n<b>{tr('Do not use it')}</b> "
            f"{avoid}\n<b>{tr('Next:')}</b> {then}\n{tr(_FOLDED) * any(map(self._is_folded, self.inputs))}"
            f"{tr('Point at a parameter for its help.')}"
        )

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for parameter in (*self.inputs, *self.products):
            self.addParameter((parameter.but(advanced=True) if self._is_folded(parameter) else parameter).definition())
        for value in self.values:
            self.addOutput(value.definition())
        if (report := self.outputDefinition("REPORT")) is not None:
            # The Results Viewer lists every run's report by this alone.
            report.setDescription(f"Report: {self.title}")

    def _is_folded(self, parameter: Parameter) -> bool:
        """A site file stands for the ground, the soil and the water, so a tool that needs them all hides them."""
        needs_soil = any(each.key == "MATERIALS" and each.from_site for each in self.inputs)
        return needs_soil and parameter.from_site and parameter.key not in self.up_front

    def preprocessParameters(self, parameters: dict[str, Any]) -> dict[str, Any]:
        context = QgsProcessingContext()
        context.setProject(QgsProject.instance())
        given = (each for each in self.inputs if each.key in parameters)
        return parameters | {each.key: each.for_history(parameters, context) for each in given}

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        """Read each input as the run will, because QGIS's own check names no remedy and refuses some good tables."""
        try:
            read_values(self, self.inputs, dict(parameters), context)
        except InputError as error:
            return False, str(error)
        return True, ""

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        self._shown = ShownFiles(context.project())
        # An error raised here would reach scripts as a message without its cause, so it waits for the run.
        self._job: Job | InputError
        try:
            self._job = Job(self, self.inputs, self.products, dict(parameters), context)
        except InputError as error:
            self._job = error
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        job, feedback = self._job, feedback or QgsProcessingFeedback()
        del self._job
        if isinstance(job, InputError):
            raise QgsProcessingException(str(job))
        job.log, job.alert = feedback.pushInfo, feedback.pushWarning
        job.results = dict.fromkeys(value.key for value in self.values)
        message = None
        try:
            with watching(lambda done: feedback.setProgress(100 * done), feedback.isCanceled):
                job.open(context)
                self.execute(job)
                return job.commit()
        except CancelledError:
            job.outputs.unlist()
        except (InputError, NoSolutionError, MemoryError) as error:
            message = _NO_MEMORY if isinstance(error, MemoryError) else job.explain(error)
            message = f"{message} {job.salvage()}".rstrip()
        except Exception:
            # A fault of ours, as in drawing the report, must not cost the hours before it.
            if kept := job.salvage():
                feedback.reportError(kept)
            raise
        finally:
            job.close()
        if message is not None:
            raise QgsProcessingException(message)
        return {}

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        self._shown.reload_changed(context.project())
        return {}  # which leaves the run's results as they are
