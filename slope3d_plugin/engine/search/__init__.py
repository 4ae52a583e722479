"""Searches for the critical surface."""
