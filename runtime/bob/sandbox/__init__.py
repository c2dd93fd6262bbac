"""A stand-in for RTE's Back Office Balancing API."""

from .operator import Operator

__all__ = ["Operator"]
