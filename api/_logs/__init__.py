"""Game logs: from bytes in any format to one stream of mjai events."""
