"""The quantities that a calculation assumes and an inspection measures."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from operator import mul

from qa.checks.as_built import sources
from qa.checks.as_built.sources import Source
from qa.checks.capacity import masonry
from qa.checks.text import Text


@dataclass(frozen=True)
class Measure:
    name: str
    label: Text
    unit: str
    decimals: int
    sources: Mapping[str, Source] = field(compare=False)
    """By the kind of inspection."""
    more_is_worse: bool = False

    def worst(self, *values: Fraction) -> Fraction:
        return max(values) if self.more_is_worse else min(values)


def _strength(name: str, en: str, zh: str, decimals: int, read_from: Mapping[str, Source]) -> Measure:
    return Measure(name, Text(en, zh), "MPa", decimals, read_from)


def _size(name: str, en: str, zh: str, *columns: str, more_is_worse: bool = False) -> Measure:
    source = sources.by_detail(*columns, more_is_worse=more_is_worse)
    return Measure(name, Text(en, zh), "mm", 1, {"detailing": source}, more_is_worse)


THICKNESS = Measure(
    "thickness",
    Text("Least thickness of a face", "单面面层最小厚度"),
    "mm",
    1,
    {
        "layer-thickness": Source(lambda found: found.value("min_mm"), sources.is_only_thin),
        "detailing": sources.by_detail("layer_mm"),
    },
)
ECC_TENSILE = _strength(
    "ecc-tensile",
    "ECC's standard tensile strength",
    "ECC 抗拉强度标准值",
    2,
    {
        "ecc-delivery": sources.by_cubes("tensile_", sources.ecc_tensile_grade, sources.as_concrete),
        "ecc-type": sources.by_figure("characteristic_tensile_28d_mpa", "ct_grade"),
    },
)
ECC_CUBE = _strength(
    "ecc-cube",
    "ECC's standard cube strength",
    "ECC 立方体抗压强度标准值",
    1,
    {
        # Its grade is at 56 d, of which cubes at 28 d say something only when they fail.
        "ecc-delivery": sources.by_cubes("cube_", lambda params: None, sources.as_concrete),
        "ecc-type": sources.by_figure("characteristic_cube_56d_mpa", "cm_grade"),
    },
)
CONCRETE = _strength(
    "concrete",
    "New concrete's standard strength",
    "新增混凝土强度标准值",
    1,
    {"concrete-cubes": sources.by_cubes("", sources.own_grade, sources.as_concrete)},
)
MORTAR = _strength(
    "mortar",
    "New mortar's grade reached",
    "新增砂浆达到的强度等级",
    1,
    {"mortar-cubes": sources.by_cubes("", sources.own_grade, sources.as_mortar)},
)
ROPE = _strength(
    "rope",
    "Rope's standard strength",
    "钢丝绳抗拉强度标准值",
    1,
    {"rope-tensile": sources.by_figure("characteristic_mpa")},
)
MESH_ROPE = _strength(
    "mesh-rope",
    "Mesh rope's standard strength",
    "网片钢丝绳抗拉强度标准值",
    1,
    {"mesh-rope": sources.by_figure("characteristic_mpa")},
)
PRESTRESS = _strength(
    "prestress",
    "Least stress reached",
    "实际达到的最小张拉应力",
    1,
    {"rope-tensioning": Source(sources.stress_reached, sources.is_only_slack)},
)
BAR_SPACING = _size("bar-spacing", "Widest spacing of the bars", "钢筋最大间距", "mesh_spacing_mm", more_is_worse=True)
ROPE_SPACING = _size(
    "rope-spacing", "Widest spacing of the ropes", "钢丝绳最大间距", "rope_spacing_mm", more_is_worse=True
)
BATTEN_SPACING = _size(
    "batten-spacing", "Widest spacing of the battens", "缀板最大间距", "batten_spacing_mm", more_is_worse=True
)
BAR_DIAMETER = _size("bar-diameter", "Least diameter of the bars", "钢筋最小直径", "bar_mm")
ROPE_DIAMETER = _size("rope-diameter", "Least diameter of the ropes", "钢丝绳最小直径", "rope_mm")
BATTEN = Measure(
    "batten",
    Text("Section of the smallest batten", "最小缀板截面面积"),
    "mm²",
    0,
    {"detailing": sources.section_mm2("batten_width_mm", "batten_thickness_mm", mul)},
)
ANGLE = Measure(
    "angle",
    Text("Section of the smallest angle, without its root", "最小角钢截面面积（不计圆弧）"),
    "mm²",
    0,
    {"detailing": sources.section_mm2("angle_leg_mm", "angle_thickness_mm", lambda leg, web: web * (2 * leg - web))},
)
FIBRE = Measure(
    "fibre",
    Text("Fibre's tensile strength, of its product's", "纤维复合材抗拉强度与标准要求之比"),
    "%",
    1,
    {"frp": Source(sources.fibre_reached_pct, sources.by_figure("characteristic_mpa", "mean_mpa").explains)},
)
BAR_AREA = Measure(
    "bar-area",
    Text("Area of the thinnest horizontal bar", "最细水平钢筋的截面面积"),
    "mm²",
    1,
    {"detailing": Source(sources.bar_area_mm2, sources.by_detail("cross_bar_mm").explains)},
)
MASONRY_COMPRESSIVE = _strength(
    "masonry-compressive",
    "Old masonry's design compressive strength",
    "原砌体抗压强度设计值",
    2,
    {
        "masonry-strength": Source(
            lambda found: found.value("tabled_compressive_mpa") or found.value("compressive_mpa"),
            lambda _, each: each.title == masonry.ASSUMED_COMPRESSIVE.label,
        )
    },
)
MASONRY_SHEAR = Measure(
    "masonry-shear",
    Text("Old masonry's shear strength, of that assumed", "原砌体抗剪强度与设计采用值之比"),
    "%",
    1,
    {"masonry-strength": Source(sources.shear_reached_pct, lambda _, each: each.title == masonry.ASSUMED_SHEAR.label)},
)
OLD_UNIT = _strength("old-unit", "Old units' strength", "原块材强度", 1, sources.surveyed("unit_mpa"))
OLD_MORTAR = _strength("old-mortar", "Old mortar's strength", "原砌筑砂浆强度", 2, sources.surveyed("mortar_mpa"))
OLD_CONCRETE = _strength("old-concrete", "Old concrete's strength", "原混凝土强度", 1, sources.surveyed("concrete_mpa"))

MEASURES = tuple(each for each in globals().copy().values() if isinstance(each, Measure))
SUBSTRATE = {"original_unit_mpa": OLD_UNIT, "original_mortar_mpa": OLD_MORTAR, "original_concrete_mpa": OLD_CONCRETE}
"""By the design assumption that each tests."""
