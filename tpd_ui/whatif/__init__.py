"""The What-if page's tabs. Each has a `show(screen)`."""
