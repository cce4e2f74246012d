"""The search for a good determinantal plan."""
