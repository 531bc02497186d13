"""Games: one seat's view of the table, its decisions, and a bot that makes them."""
