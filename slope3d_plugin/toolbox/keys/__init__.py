"""The parameters that several algorithms share, by topic. Each is declared once."""
