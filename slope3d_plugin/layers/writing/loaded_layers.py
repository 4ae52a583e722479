"""The files that a project has open."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProject, QgsProviderRegistry, QgsVectorLayer

from ..compat import plain
from .places import Use


def loaded_layers(project: QgsProject | None) -> list[Use]:
    """For the main thread. A table of a GeoPackage can be replaced under its layer, unless that is being edited."""
    uses = []
    for layer in (project or QgsProject.instance()).mapLayers().values():
        uri = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()) if layer.isValid() else {}
        if path := plain(uri.get("path")):
            edited = isinstance(layer, QgsVectorLayer) and layer.isEditable()
            uses.append(Use(layer.name(), Path(path), (plain(uri.get("layerName")) or "") if edited else None))
    return uses
