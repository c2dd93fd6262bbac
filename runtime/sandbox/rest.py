"""The former home of `core.sandbox.rest`, which a team's own operator may still import."""

from ..core.sandbox.rest import match_path, negotiate, read_arguments, respond, routes

__all__ = ["match_path", "negotiate", "read_arguments", "respond", "routes"]
