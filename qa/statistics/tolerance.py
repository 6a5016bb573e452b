"""One-sided factors of a normal population: for its 5% fractile, and for its mean."""

from math import sqrt
from statistics import NormalDist

_Z_95 = NormalDist().inv_cdf(0.95)


def exact_k(n: int, confidence: float) -> float:
    """The k for which mean − k·sd of n specimens lies below the 5% fractile with this confidence."""
    from scipy.special import nctdtrit  # slow to import, and most samples take a printed k

    return float(nctdtrit(n - 1, _Z_95 * sqrt(n), confidence)) / sqrt(n)


def student_t(n: int) -> float:
    """The t for which the mean of n specimens, ± t·sd/√n, bounds the true mean on one side with 95% confidence."""
    from scipy.special import stdtrit

    return float(stdtrit(n - 1, 0.95))
