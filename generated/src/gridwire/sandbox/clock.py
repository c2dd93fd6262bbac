"""The former home of `core.sandbox.clock`, which a team's own operator may still import."""

from ..core.sandbox.clock import Clock

__all__ = ["Clock"]
