"""Credentials, and the tokens that some are exchanged for."""
