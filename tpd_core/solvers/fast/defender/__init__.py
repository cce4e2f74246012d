"""The defender's side: heuristics that find lists, and the exact searches that give the lower bound."""
