"""A stand-in for PJM's FTR system."""

from .operator import Operator

__all__ = ["Operator"]
