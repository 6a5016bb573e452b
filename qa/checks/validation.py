"""Published figures beside those that the product computes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import pi

from qa.checks import evaluate
from qa.checks.capacity.materials import ECC_TENSILE_MPA
from qa.checks.declaration import Typed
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
# The article's figures by our values' names. After a semicolon: why ours differs.
_STRONG_MORTAR = {
    "mean_compressive_mpa": "2.898",
    "compressive_mpa": "1.305",
    "mean_shear_mpa": "0.198",
    "shear_mpa": "0.083",
}
_WEAK_MORTAR = {
    "mean_compressive_mpa": "2.5",
    "compressive_mpa": "1.13",
    "mean_shear_mpa": "0.119",
    "shear_mpa": "0.05",
}
_REPOINTED_WALL = {"wall_mm": 240, "depth_each_side_mm": 30, "unit_mpa": 10, "mortar_mpa": 0.9, "new_mortar_mpa": 7.5}
_REPOINTED = {
    "new_mean_compressive_mpa": "3.76",
    "new_compressive_mpa": "1.69",
    "new_shear_mpa": "0.14",
    "compressive_mpa": "1.25; the article rounds the old masonry's 1.13 to 1.1",
    "shear_mpa": "0.07",
    "equivalent_mortar_mpa": "1.64; the article rounds on the way, and passes the 30% cap on the gain in shear",
    "equivalent_unit_mpa": "10.2; it follows from the two figures that differ above",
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
    yield Source(
        "The mortar strength article: brickwork's strength in MPa",
        "Part 05 of 《砌体结构加固时，关于原砌体砂浆强度等级问题汇总》 (结构随手笔记, 17 March 2025) works these"
        " examples. Ours are from `masonry-strength`.",
        [
            *_compared("masonry-strength", {"unit_mpa": 10, "mortar_mpa": "2.5"}, "MU10, M2.5", _STRONG_MORTAR),
            *_compared("masonry-strength", {"unit_mpa": 10, "mortar_mpa": "0.9"}, "MU10, M0.9", _WEAK_MORTAR),
        ],
    )
    yield Source(
        "The mortar strength article: repointing, in MPa",
        "A 240 mm wall of MU10 in M0.9, with 30 mm on each side replaced by M7.5. Ours are from `repointing`.",
        _compared("repointing", _REPOINTED_WALL, "Repointed", _REPOINTED),
    )
    yield Source(
        "The mortar strength article: the seismic gain of a mesh and mortar layer",
        "Part 03 reduces GB 50702 6.4.2 to η = 1 + (0.076·b + c) / (fvE·tw), for M10 with 6 mm bars at 200 mm."
        " Ours are from `mesh-mortar-shear`, in N per mm of wall.",
        [
            Comparison("Per mm of mortar", "0.076", _seismic_gain(2, 0) - _seismic_gain(1, 0)),
            Comparison("c, one face", "8.49", _seismic_gain(40, 28.3) - _seismic_gain(40, 0)),
            Comparison("c, two faces", "16.98", _seismic_gain(40, 56.6) - _seismic_gain(40, 0)),
        ],
    )
    yield Source(
        "The ECC draft's Table C.0.1: design tensile strength in MPa",
        "The checks use the printed values. Ours is 0.8 of the grade over 1.3, which shows that they were copied"
        " correctly.",
        [Comparison(f"CT{grade}", printed, 0.8 * int(grade) / 1.3) for grade, printed in ECC_TENSILE_MPA.items()],
    )


def _compared(kind: str, params: Typed, case: str, published: Mapping[str, str]) -> list[Comparison]:
    values = evaluate(kind, params).values
    return [
        Comparison(f"{case}: {values[name].label.en.lower()}", printed, float(values[name].value), known_difference)
        for name, (printed, _, known_difference) in ((name, each.partition("; ")) for name, each in published.items())
    ]


def _seismic_gain(thickness_mm: int, bar_area_mm2: float) -> float:
    """On a wall 1000 mm long, kN are N per mm. The wall's own capacity cancels in a difference."""
    layer = {"mortar_grade": "M10", "application": "hand", "thickness_mm": thickness_mm, "length_mm": 1000}
    bars = {"bar_area_mm2": bar_area_mm2, "bar_spacing_mm": 200, "steel_mpa": 270}
    result = evaluate("mesh-mortar-shear", {**layer, **bars, "masonry_capacity_kn": 100, "seismic": True})
    return float(result.values["capacity_kn"].value)


def _deviations_below_mean(n: int) -> float:
    values = evaluate(
        "characteristic-value", {"confidence": "0.90"}, [{"value": 100 + each} for each in range(n)]
    ).values
    return float((values["mean"].value - values["characteristic"].value) / values["sd"].value)
