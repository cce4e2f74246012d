"""Questions about a solved game: comparisons, what-ifs, schedules and experiments."""
