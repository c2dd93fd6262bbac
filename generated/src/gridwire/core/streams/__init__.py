"""Messages that are a header and one long list, read and written an item at a time."""
