"""The dialog that opens a network or a case."""
