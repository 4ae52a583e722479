"""Grids, fields, polygons and triangulation. There is no soil in here."""
