"""From QGIS's layers to the engine's arrays, in metres on the local frame."""
