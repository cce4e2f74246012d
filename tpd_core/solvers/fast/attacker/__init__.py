"""The searches for plots that only a plan of watch lists needs."""
