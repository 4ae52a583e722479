"""A design, checked against its cases. `checking` holds the steps; start there."""
