"""The heuristics that find watch lists."""
