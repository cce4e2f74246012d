"""The open case, and whose it is."""
