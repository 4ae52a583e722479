"""Searches and maps."""
