"""The factor k of GB 50702 3.2.3."""

from fractions import Fraction

from qa.statistics.tolerance import exact_k

CONFIDENCES = ("0.99", "0.90", "0.75", "0.60")

# Table 3.2.3: n, then k at each confidence above. At n = 50 and 0.99 the exact k is 2.269; the printed one is safer.
PRINTED_K = {
    4: (None, "3.957", "2.680", "2.102"),
    5: (None, "3.400", "2.463", "2.005"),
    6: ("5.409", "3.092", "2.336", "1.947"),
    7: ("4.730", "2.894", "2.250", "1.908"),
    10: ("3.739", "2.568", "2.103", "1.841"),
    15: ("3.102", "2.329", "1.991", "1.790"),
    20: ("2.807", "2.208", "1.933", "1.764"),
    25: ("2.632", "2.132", "1.895", "1.748"),
    30: ("2.516", "2.080", "1.869", "1.736"),
    50: ("2.296", "1.965", "1.811", "1.712"),
}


def printed_k(n: int, confidence: str) -> Fraction | None:
    printed = PRINTED_K[n][CONFIDENCES.index(confidence)] if n in PRINTED_K else None
    return Fraction(printed) if printed else None


def fewest_specimens(confidence: str) -> int:
    return min(n for n in PRINTED_K if printed_k(n, confidence))


def k_factor(n: int, confidence: str) -> Fraction:
    """The printed k where the table lists n, and the exact one elsewhere."""
    return printed_k(n, confidence) or Fraction(exact_k(n, float(confidence)))
