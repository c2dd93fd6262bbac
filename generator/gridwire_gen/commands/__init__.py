"""The commands that do more than generate."""
