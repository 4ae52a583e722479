"""Charts, plans and sections, drawn with matplotlib's object API."""
