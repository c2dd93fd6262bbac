"""A stand-in for IESO's Dispatch Service."""

from .operator import Operator

__all__ = ["Operator"]
