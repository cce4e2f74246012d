"""One reader a graph format. Each gives a draft."""
