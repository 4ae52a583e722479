"""Design and back analysis."""
