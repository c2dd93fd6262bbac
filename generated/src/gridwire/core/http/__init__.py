"""Clients. `operations` builds requests and reads replies, `login` holds credentials, `calls` sees
one call through, and `transport` alone does I/O. `client` and `methods` put them together.
"""
