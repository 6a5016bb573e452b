"""One-sided tolerance factors of a normal population, for its 5% fractile."""

from math import sqrt
from statistics import NormalDist

_Z_95 = NormalDist().inv_cdf(0.95)


def exact_k(n: int, confidence: float) -> float:
    """The k for which mean − k·sd of n specimens lies below the 5% fractile with this confidence."""
    from scipy.special import nctdtrit  # slow to import, and most samples take a printed k

    return float(nctdtrit(n - 1, _Z_95 * sqrt(n), confidence)) / sqrt(n)
