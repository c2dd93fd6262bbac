"""A stand-in for IESO's Dispatch Service."""

from .service import Operator

__all__ = ["Operator"]
