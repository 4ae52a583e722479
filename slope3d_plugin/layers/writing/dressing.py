"""What happens to an output layer as it loads: it is styled, and put in the group of its run."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis.core import QgsProcessingContext, QgsProcessingLayerPostProcessorInterface

from .styles import apply_style

_KEPT_ALIVE = 5000


class RunNames(NamedTuple):
    """What leads the name of each layer of a run, if anything; and the name of their group."""

    lead: str
    group: str


def dress(details: QgsProcessingContext.LayerDetails, style: str, group: str) -> None:
    # From QGIS 3.32 on, Processing groups the layers itself, after they are styled.
    groups_itself = hasattr(details, "groupName")
    if groups_itself:
        details.groupName = group
    details.setPostProcessor(_Dresser(style, "" if groups_itself else group))


class _Dresser(QgsProcessingLayerPostProcessorInterface):
    """QGIS owns the object, but its Python half lives only while it is listed."""

    alive: list[_Dresser] = []

    def __init__(self, style: str, group: str) -> None:
        super().__init__()
        self.style, self.group = style, group
        _Dresser.alive[:] = [*_Dresser.alive[1 - _KEPT_ALIVE :], self]

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        if self.style:
            apply_style(layer, self.style)
        root = context.project().layerTreeRoot() if self.group and context.project() else None
        if root is not None and (node := root.findLayer(layer.id())) is not None:
            group = root.findGroup(self.group) or root.insertGroup(0, self.group)
            # The copy goes in first: a layer whose last node is removed leaves the project.
            group.insertChildNode(0, node.clone())
            node.parent().removeChildNode(node)
