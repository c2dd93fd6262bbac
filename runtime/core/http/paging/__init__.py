"""Reading a long result page by page, and window by window."""
