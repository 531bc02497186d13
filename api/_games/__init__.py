"""Games: a reader for each log format, one seat's view of the table, and judging a turn."""
