"""The release's number. pyproject.toml reads it from here."""

__version__ = "3.0.0"
