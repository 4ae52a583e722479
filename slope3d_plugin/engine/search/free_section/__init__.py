"""The critical surface of any shape on a section. `critical_line` holds the steps; start there.

seeds → heats of `chains`, each judged by `screening` → polyline, by the ordinary path
"""
