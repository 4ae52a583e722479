"""From results to files and layers: formats, styles, and putting them safely in place."""
