"""Exports, and how a file is written safely."""
