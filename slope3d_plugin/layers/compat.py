"""The differences between the supported versions of QGIS, Qt and GDAL that several modules share."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from osgeo import gdal
from qgis.core import Qgis, QgsField

# Whether a parameter's metadata can name its widget. Otherwise only its type does.
WIDGET_BY_METADATA = Qgis.QGIS_VERSION_INT >= 34000


def make_field(name: str, kind: type) -> QgsField:
    """A field for Python values of type str, int or float."""
    if Qgis.QGIS_VERSION_INT >= 33800:
        from qgis.PyQt.QtCore import QMetaType

        return QgsField(
            name, {str: QMetaType.Type.QString, int: QMetaType.Type.Int, float: QMetaType.Type.Double}[kind]
        )
    from qgis.PyQt import QtCore

    variant = QtCore.QVariant
    return QgsField(name, {str: variant.String, int: variant.Int, float: variant.Double}[kind])


def crs_with_heights(layer: Any) -> Any:
    """From QGIS 3.38 on, a layer may be given a vertical CRS apart from its own."""
    return layer.crs3D() if Qgis.QGIS_VERSION_INT >= 33800 and layer.crs3D().isValid() else layer.crs()


def plain(value: Any) -> Any:
    """None for NULL, which is a QVariant on Qt 5."""
    return None if type(value).__name__ == "QVariant" and value.isNull() else value


@contextmanager
def gdal_errors() -> Iterator[None]:
    """Raise OSError for a GDAL failure, whether or not another plugin has switched GDAL's exceptions on."""
    failures: list[str] = []
    gdal.PushErrorHandler(lambda level, _, message: failures.append(message) if level >= gdal.CE_Failure else None)
    try:
        yield
    except (RuntimeError, AttributeError) as error:
        if failures or isinstance(error, RuntimeError):
            raise OSError(failures[-1] if failures else str(error)) from error
        raise
    finally:
        gdal.PopErrorHandler()
    if failures:
        raise OSError(failures[-1])
