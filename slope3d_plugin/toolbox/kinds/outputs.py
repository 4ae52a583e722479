"""The kinds of output, declared as the inputs are."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsProcessingOutputBoolean,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterRasterDestination,
)

from .value_inputs import SOURCE_TYPES, Definition, Parameter, tr


@dataclass(frozen=True)
class Value:
    """A number, or with `text` a string, that later steps of a model can use. It is None where there is none."""

    key: str
    label: str
    text: bool = False

    def definition(self) -> Any:
        return (QgsProcessingOutputString if self.text else QgsProcessingOutputNumber)(self.key, tr(self.label))


@dataclass(frozen=True)
class Truth(Value):
    def definition(self) -> Any:
        return QgsProcessingOutputBoolean(self.key, tr(self.label))


@dataclass(frozen=True)
class Destination(Parameter):
    """OUTPUT is required, and all others are optional. The dialog starts with the `usual` ones switched on.

    `geometry` is a table's, as a key of GEOMETRY_TYPES. `length` marks a raster of elevations or depths, which is
    written in the unit of the DEM's, and `ground` one that may serve as the DEM of later steps.
    """

    usual: bool = False
    style: str = ""
    geometry: str = "none"
    length: bool = False
    ground: bool = False

    def definition(self) -> Definition:
        definition = self.make()
        if self.key != "OUTPUT":
            definition.setFlags(definition.flags() | Definition.Flag.FlagOptional)
            definition.setCreateByDefault(self.usual)
        definition.setHelp(tr(self.help))
        return definition


@dataclass(frozen=True)
class RasterOutput(Destination):
    kind = "raster"

    def make(self) -> Definition:
        return QgsProcessingParameterRasterDestination(self.key, self.title)


@dataclass(frozen=True)
class TableOutput(Destination):
    @property
    def kind(self) -> str:
        return "table" if self.geometry == "none" else f"{self.geometry}s"

    def make(self) -> Definition:
        return QgsProcessingParameterFeatureSink(self.key, self.title, SOURCE_TYPES[self.geometry])


@dataclass(frozen=True)
class FileOutput(Destination):
    suffix: str = "html"

    @property
    def kind(self) -> str:
        return f"{self.suffix.upper()} file"

    def make(self) -> Definition:
        return QgsProcessingParameterFileDestination(
            self.key, self.title, f"{self.suffix.upper()} files (*.{self.suffix})"
        )


@dataclass(frozen=True)
class FolderOutput(Destination):
    kind = "folder"

    def make(self) -> Definition:
        return QgsProcessingParameterFolderDestination(self.key, self.title)
