"""Published figures beside those that the product computes."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import pi

from qa.checks import evaluate
from qa.checks.gb50702.k_factor import CONFIDENCES, PRINTED_K
from qa.checks.gb50702.mesh_rope import AREAS_MM2 as MESH_AREAS_MM2
from qa.checks.gb50702.self_weight import PRINTED_T
from qa.checks.jgj325.ropes import AREAS_MM2, sleeve_size
from qa.statistics.rounding import fixed
from qa.statistics.tolerance import exact_k, student_t

# GB 50702 Table 10.1.6: the wire's diameter in mm, by the rope's, in 6×7+IWS ropes.
_WIRES_MM = {
    "2.4": 0.27,
    "2.5": 0.28,
    "3": 0.32,
    "3.05": 0.34,
    "3.2": 0.35,
    "3.6": 0.4,
    "4": 0.44,
    "4.2": 0.45,
    "4.5": 0.5,
}


@dataclass(frozen=True)
class Comparison:
    case: str
    published: str
    ours: float
    known_difference: str = ""

    @property
    def decimals(self) -> int:
        return len(self.published.partition(".")[2])

    @property
    def agrees(self) -> bool:
        """Table 3.2.3 departs from the exact k by up to 0.07%."""
        published = float(self.published)
        return abs(self.ours - published) <= max(published / 1000, 10**-self.decimals if self.decimals else 0)

    @property
    def shown(self) -> str:
        return fixed(Fraction(self.ours), self.decimals + 1 if self.decimals else 0)


@dataclass(frozen=True)
class Source:
    title: str
    method: str
    comparisons: list[Comparison]


def sources() -> Iterator[Source]:
    yield Source(
        "GB 50702-2011 Table 3.2.3: the factor k",
        "Ours is the exact tolerance factor, from the non-central t distribution. It serves for every n that the table"
        " does not list.",
        [
            Comparison(
                f"n = {n}, c = {confidence}",
                printed,
                exact_k(n, float(confidence)),
                "misprint; the printed, safer k is used" if (n, confidence) == (50, "0.99") else "",
            )
            for n, row in PRINTED_K.items()
            for confidence, printed in zip(CONFIDENCES, row, strict=True)
            if printed
        ],
    )
    yield Source(
        "GB 50702-2011 Table A.0.5: the factor t",
        "Ours is Student's t at 95%, one-sided. It serves for every n under 60 that the table does not list.",
        [
            Comparison(f"n = {n}", printed, student_t(n), "misprint; the exact, safer t is used" if n == 10 else "")
            for n, printed in sorted((PRINTED_T | {10: "1.80"}).items())
        ],
    )
    yield Source(
        "Rope areas in mm²: JGJ/T 325-2014 Table A.3.5 and GB 50702-2011 Table 10.1.6",
        "The checks use the printed areas. Ours is the sum of the wires, which shows that they were copied correctly.",
        [
            Comparison(f"1×19, {rope} mm", f"{float(area):.2f}", 19 * pi / 4 * (float(rope) / 5) ** 2)
            for rope, area in (AREAS_MM2 | {"2.5": MESH_AREAS_MM2["1x19", "2.5"]}).items()
        ]
        + [
            Comparison(f"6×7+IWS, {rope} mm", MESH_AREAS_MM2["6x7+IWS", rope], 49 * pi / 4 * wire_mm**2)
            for rope, wire_mm in _WIRES_MM.items()
        ],
    )
    yield Source(
        "Examples in the standards' commentaries",
        "The first two run the whole check, and recover k from its result.",
        [
            Comparison("GB 50702 4.6.1: deviations below the mean, 5 specimens", "3.4", _deviations_below_mean(5)),
            Comparison("GB 50702 4.6.1: deviations below the mean, 50 specimens", "1.965", _deviations_below_mean(50)),
            Comparison("JGJ/T 325 3.4.4: the sleeve of a 4.75 mm rope", "5", int(sleeve_size(Fraction("4.75")))),
        ],
    )


def _deviations_below_mean(n: int) -> float:
    values = evaluate(
        "characteristic-value", {"confidence": "0.90"}, [{"value": 100 + each} for each in range(n)]
    ).values
    return float((values["mean"].value - values["characteristic"].value) / values["sd"].value)
