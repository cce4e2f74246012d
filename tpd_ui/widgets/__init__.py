"""The controls and displays that pages are built from."""
