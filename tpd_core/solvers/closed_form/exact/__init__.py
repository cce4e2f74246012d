"""The exact search for the worst plot against a plan with a closed form."""
