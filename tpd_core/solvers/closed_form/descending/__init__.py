"""Gradient descent on a plan, against a pool of plots that annealing renews. It proves nothing."""
