"""The site file: its format, and how it is opened without QGIS."""
