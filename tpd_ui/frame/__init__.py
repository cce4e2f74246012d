"""What every page is drawn in: its session, sidebar, messages and progress."""
