"""The What-if page's tabs. Each has a `show(screen)`."""

OPEN_QUESTION = "question"  # the tabs' key
BEFORE_AND_AFTER = "Before and after"
WHY_THIS_PERSON = "Why this person?"
