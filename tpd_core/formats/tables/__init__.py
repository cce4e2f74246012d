"""From cells to tables, and from each layout of table to a draft."""
