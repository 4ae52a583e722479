"""Cuts and fills: the ground that they leave, and what becomes of an old slip surface under them."""
