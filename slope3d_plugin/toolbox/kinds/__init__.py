"""The kinds of input and output that an algorithm can declare."""
