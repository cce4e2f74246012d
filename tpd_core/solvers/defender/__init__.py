"""The lower bound on the value of the game, which holds for plans of every kind."""
