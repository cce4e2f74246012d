"""What each chart shows, and the ways of drawing it."""
