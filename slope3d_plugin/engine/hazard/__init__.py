"""Maps in which each cell stands alone."""
