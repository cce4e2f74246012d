class CancelAfter:
    """A cancel signal that is set from its nth reading on, to stop a solve at every kind of point."""

    def __init__(self, readings):
        self.left = readings

    def is_set(self):
        self.left -= 1
        return self.left < 0
