"""What the columns of a table hold, judged by their values as well as their headings."""
