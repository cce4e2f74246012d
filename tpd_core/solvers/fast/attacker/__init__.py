"""The attacker's side: heuristics that find plots, and the exact search that gives the upper bound."""
