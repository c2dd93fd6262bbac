"""Clients. `operations` builds requests and reads replies, `login` holds credentials, `calls` sees
one call through, `audit` shows it without its secrets, and `transport` alone does I/O. `client` and
`methods` put them together. `wire` and `flow` hold the values that they pass to each other.
"""
