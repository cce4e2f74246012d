"""The kinds of plan, and what each can be asked."""
