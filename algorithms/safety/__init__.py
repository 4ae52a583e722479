"""The factor of safety of a given surface."""
