"""Tables of limits and checklists, written as text, and the one mechanism that judges them."""

from qa.checks.limits.parsing import read_limits
from qa.checks.limits.table import LimitTable

__all__ = ["LimitTable", "read_limits"]
