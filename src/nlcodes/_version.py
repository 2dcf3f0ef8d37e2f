"""The release, for the reports that name it."""

__version__ = "0.3.0"
