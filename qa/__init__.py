"""SiteQA: site QA and lab tests for building strengthening."""

from qa.checks import evaluate, sampling
from qa.checks.errors import InputError
from qa.checks.result import Result, Verdict

__version__ = "0.1.0"
__all__ = ["InputError", "Result", "Verdict", "__version__", "evaluate", "sampling"]
