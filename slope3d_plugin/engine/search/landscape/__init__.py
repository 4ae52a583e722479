"""A search of any area: its tiles, the workers that search them, and the painting of the map."""
