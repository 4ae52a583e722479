"""The layers that a site file names."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from qgis.PyQt.QtCore import QCoreApplication
from slope3d.slope3d_plugin.engine.files.named_layer import NamedLayer
from slope3d.slope3d_plugin.layers.reading.site_source import open_raster


def test_a_worker_opens_rasters_while_the_window_takes_its_events(files):
    named = NamedLayer(Path(files.raster(lambda x, y: x, (0, 0, 10, 10), 1)), "dem")
    with ThreadPoolExecutor(1) as worker:
        opened = worker.submit(lambda: {open_raster("DEM", named).path for _ in range(300)})
        while not opened.done():
            QCoreApplication.processEvents()
    assert opened.result() == {str(named.path)}
