"""The kind of input that is a file, and the site file."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingParameterFile
from qgis.core import QgsProcessingParameterDefinition as Definition

from ...engine.errors import InputError
from ...engine.files.site_file import read_site_file
from ...layers.reading.site_source import SiteSource
from ...layers.reading.source import FileSource
from .layer_inputs import listed_values
from .value_inputs import Parameter


@dataclass(frozen=True)
class File(Parameter):
    suffix: str = ""
    format: str = ""

    @property
    def kind(self) -> str:
        return f"{self.format} ({', '.join(f'.{each}' for each in self.suffix.split())})"

    def make(self) -> Definition:
        endings = " ".join(f"*.{each} *.{each.upper()}" for each in self.suffix.split())
        patterns = f"{self.format} ({endings});;All files (*.*)"
        return QgsProcessingParameterFile(self.key, self.title, fileFilter=patterns)

    def path(self, raw: Any, context: QgsProcessingContext) -> Path:
        return Path(str(listed_values(raw, context)[0])).absolute()

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        path = self.path(raw, context)
        if not path.is_file():
            raise InputError(f"{self.key} cannot be read: there is no file {path}. Check the path.")
        return FileSource(self.key, path)


@dataclass(frozen=True)
class SiteInput(File):
    suffix: str = "json"
    format: str = "site file"

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        return SiteSource(read_site_file(self.path(raw, context), self.key))
