"""The network picture, and the shapes that all exported pictures are made of."""
