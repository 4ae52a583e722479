from importlib.util import find_spec

import support  # noqa: F401
from hypothesis import settings

# The engine's tests also run where there is no QGIS.
pytest_plugins = ["support.qgis_fixtures"] if find_spec("pytest_qgis") else []

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")
