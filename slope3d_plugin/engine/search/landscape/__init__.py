"""A search of any area: its tiles, their lowest bodies, and the painting of the map."""
