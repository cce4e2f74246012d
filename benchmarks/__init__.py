"""Measurements of speed. They are commands to run by hand, and no test depends on them."""
