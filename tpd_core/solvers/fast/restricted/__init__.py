"""The game restricted to the watch lists and plots found so far, and the ways to solve it."""
