"""Results as tables: the columns are worked out once, and then become rows or a data frame."""

from .flattening import column_names
from .table import Row

__all__ = ["Row", "column_names"]
