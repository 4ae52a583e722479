"""The files that a project has open."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer, QgsProject, QgsProviderRegistry, QgsVectorLayer
from qgis.PyQt.QtCore import QThread

from ..compat import plain
from .places import Use

LOCKS_OPEN_FILES = os.name == "nt"


def held_files(project: QgsProject | None) -> list[Use]:
    """For the main thread. Those being edited; on Windows all, though a GeoPackage's tables can still be replaced."""
    return [
        Use(layer.name(), Path(uri["path"]), (uri.get("layerName") or "") if _is_edited(layer) else None)
        for layer, uri in _file_layers(project)
        if LOCKS_OPEN_FILES or _is_edited(layer)
    ]


class ShownFiles:
    """A layer goes on showing a file that was replaced under it, and so an earlier result, until it is reloaded."""

    def __init__(self, project: QgsProject | None) -> None:
        self._before = {layer.id(): _stamp(uri["path"]) for layer, uri in _file_layers(project)}

    def reload_changed(self, project: QgsProject | None) -> None:
        for layer, uri in _file_layers(project):
            # A step of a model may end on the model's thread, which must not touch a layer.
            may_reload = layer.thread() == QThread.currentThread() and not _is_edited(layer)
            if may_reload and layer.id() in self._before and self._before[layer.id()] != _stamp(uri["path"]):
                layer.reload()
                layer.triggerRepaint()


def _file_layers(project: QgsProject | None) -> Iterator[tuple[QgsMapLayer, dict[str, Any]]]:
    for layer in (project or QgsProject.instance()).mapLayers().values():
        uri = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()) if layer.isValid() else {}
        parts = {name: plain(value) for name, value in uri.items()}
        if parts.get("path"):
            yield layer, parts


def _is_edited(layer: QgsMapLayer) -> bool:
    return isinstance(layer, QgsVectorLayer) and layer.isEditable()


def _stamp(path: str) -> tuple[int, int] | None:
    with suppress(OSError):
        found = os.stat(path)
        return found.st_ino, found.st_mtime_ns
    return None
