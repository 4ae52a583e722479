"""One run of an algorithm: its inputs, its outputs, its numeric results and its report."""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from numbers import Real
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import (
    Qgis,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
)

from ..engine.errors import require
from ..layers.reading.inputs import Inputs
from ..layers.writing.dressing import RunNames
from ..layers.writing.loaded_layers import held_files
from ..report.figures.settings import default_settings
from ..report.page import Report
from ..report.sections.unused import describe_unused
from .kept_results import keep_results
from .kinds.outputs import Destination
from .kinds.value_inputs import Parameter
from .pending_outputs import PendingOutputs
from .repeating import command, input_rows
from .site_values import read_values
from .unknown_keys import unknown_key_warnings


class Job(Inputs):
    """Built on the main thread, where layers may be touched, and then used by the worker thread."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: Sequence[Parameter],
        destinations: Sequence[Destination],
        raw: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        values = read_values(algorithm, parameters, raw, context)
        super().__init__(values, context.transformContext())
        self.title, self.parameters = algorithm.displayName(), parameters
        self._id = algorithm.id()
        self.run_name = " ".join((self["TITLE"] or "").split())
        self._unknown_keys = unknown_key_warnings(raw, [each.key for each in (*parameters, *destinations)])
        self.outputs = PendingOutputs(algorithm, destinations, raw, self, held_files(context.project()))
        self.results: dict[str, Any] = {}
        self._report: Report | None = None
        self._drawing = ExitStack()

    def open(self, context: QgsProcessingContext) -> None:
        """Refuse at once what would otherwise fail only after the work is done."""
        self.warn_all(self._unknown_keys)
        if (site := self["SITE"]) is not None:
            self.warn_all(site.warnings)
            for note in site.notes:
                self.note(note)
        self.outputs.open(context)
        if self.outputs.wants("REPORT"):
            require("matplotlib.figure")

    def warn_all(self, messages: Iterable[str]) -> None:
        for message in messages:
            self.warn(message)

    def report(self) -> Report | None:
        """The report to fill in, if one is wanted. Warnings, inputs and versions are added at the end."""
        if self.outputs.wants("REPORT"):
            frame = self.frame
            self._drawing.enter_context(default_settings())
            self._report = Report(
                self.title, frame, frame.to_own_crs if frame.crs == frame.home else None, self.run_name
            )
        return self._report

    def _is_idle_default(self, parameter: Parameter) -> bool:
        is_default = self[parameter.key] is not None and not parameter.is_given(self[parameter.key])
        return is_default and any(each.holds(self) and not each.part for each in parameter.unused)

    def _name_unused(self) -> None:
        for each in (each for each in self.parameters if each.is_given(self[each.key])):
            if condition := next((condition for condition in each.unused if condition.holds(self)), None):
                say = self.log if condition.expected else self.note if self._is_inherited(each.key) else self.warn
                say(condition.message(each.key))

    def _is_inherited(self, key: str) -> bool:
        return self["SITE"] is not None and key in self["SITE"].inherited

    def commit(self) -> dict[str, Any]:
        """Put every output in place, and return the results."""
        self._name_unused()
        if self._report is not None:
            describe_unused(self._report, self.notes)
            versions = {"QGIS": Qgis.QGIS_VERSION, "GDAL": gdal.__version__}
            page = self._report.html(
                self.warnings,
                input_rows(self, [each for each in self.parameters if not self._is_idle_default(each)]),
                self.frame.summary,
                versions,
                command(self._id, self, self.parameters),
            )
            self.outputs.write_text("REPORT", self.placed(page))
        self.results |= self.outputs.commit(self._names())
        # Qt cannot convert numpy's numbers, which would reach models and qgis_process as blanks.
        return {key: value.item() if isinstance(value, np.generic) else value for key, value in self.results.items()}

    def _names(self) -> RunNames:
        """Without a TITLE, a run is known by its site and its time."""
        lead = self.run_name or ("" if self["SITE"] is None else self["SITE"].file.path.stem)
        return RunNames(lead, f"{lead}{': ' * bool(lead)}{self.title}, {time.strftime('%H:%M:%S')}")

    def salvage(self) -> str:
        """After a failure: keep the results if the run got as far as having any, and say where."""
        self.outputs.unlist()
        if all(value is None for value in self.results.values()):
            return ""
        numbers = {key: value for key, value in self.results.items() if isinstance(value, Real)}
        return keep_results(self.outputs.keep(), self.title, numbers, self.warnings)

    def close(self) -> None:
        """Remove the scratch files, and let go of layers and open files now rather than at some later collection."""
        self._drawing.close()
        self.outputs.close()
        vars(self).clear()
