"""What a case keeps of its files and of the analyst's edits, and the network that follows from both."""
