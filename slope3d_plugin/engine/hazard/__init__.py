"""Maps in which each cell stands alone, the probability of failure on any map, and the score of a map."""
