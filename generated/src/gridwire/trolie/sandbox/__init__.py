"""TROLIE as SPP runs it, for tests."""

from .access import Role
from .operator import Operator

__all__ = ["Operator", "Role"]
