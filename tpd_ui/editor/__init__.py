"""The parts of the Network page."""

OPEN_TAB = "network tab"  # the tabs' key
BY_RULE = "Capability by rule"
RECORDS = "Records"
