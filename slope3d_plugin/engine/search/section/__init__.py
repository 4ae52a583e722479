"""The critical surface on a section, in 2D."""
