"""The search for a shortlist, by pruning a determinantal plan."""
