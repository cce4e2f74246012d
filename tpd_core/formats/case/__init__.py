"""The case file, and its migrations."""
