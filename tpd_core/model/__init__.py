"""The frozen, validated values that everything else is about, and the edits to them."""
