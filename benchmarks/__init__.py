"""Compares gridwire with its peers on the same bytes: `make bench`. See `cases` to add one."""
