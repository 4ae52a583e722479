from importlib.util import find_spec

import support  # noqa: F401
from hypothesis import settings

pytest_plugins = ["support.sweeps"]
# The engine's tests also run where there is no QGIS.
if find_spec("pytest_qgis"):
    pytest_plugins.append("support.qgis_fixtures")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")
