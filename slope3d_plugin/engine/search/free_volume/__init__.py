"""The critical body of any shape, in 3D. `critical_body` holds the steps; start there.

seeds → heats of `bowls`, each judged by `screening` on an `arena` → `written` → `confirming`
"""
