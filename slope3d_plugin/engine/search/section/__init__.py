"""The critical surface on a section, in 2D. `critical_circle` holds the steps; start there.

transect → circle_seeds → screening → descent → circle, by the ordinary path → line_limits
"""
