"""The only code that does network I/O."""
