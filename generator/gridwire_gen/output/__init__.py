"""Rendered files against the disk: writing them, or finding drift."""
