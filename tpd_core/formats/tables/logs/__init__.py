"""Call records and other logs: from a row a contact to one tie a pair."""
