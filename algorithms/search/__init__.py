"""Searches for the lowest body."""
