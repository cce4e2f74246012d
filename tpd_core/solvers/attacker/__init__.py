"""The searches for plots, and the upper bound, that more than one method uses."""
