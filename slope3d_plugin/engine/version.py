"""The one place that holds the version; a test holds metadata.txt to it."""

VERSION = "1.1.0"
