"""Maps of whole landscapes, and their scoring."""
