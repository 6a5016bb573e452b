"""A wall or column with a layer, under axial load: GB 50702 5.2.1 and 6.2.1; ECC 6.2.1."""

from fractions import Fraction

from qa.checks.book import figures, said
from qa.checks.capacity import layers
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import (
    AXIAL,
    MASONRY,
    MASONRY_AREA,
    MASONRY_STRENGTH,
    STEEL_AREA,
    STEEL_STRENGTH,
    WALL,
    folded,
    given,
    optional,
    stability,
)
from qa.checks.capacity.layers import LAYER_KIND, SLENDERNESS, Layer
from qa.checks.capacity.sheet import CAPACITY, Sheet, interpolate
from qa.checks.capacity.substrate import ECC_SCOPE
from qa.checks.standards import DB32_ECC, GB_50702
from qa.checks.text import Text

TABLE = GB_50702.clause("5.2.1")
LAYERS = {
    "concrete": Layer(TABLE, {"brick": ("0.8", "0.85"), "block": ("0.7", "0.75")}),
    "mortar": Layer(GB_50702.clause("6.2.1"), {"brick": ("0.75", "0.8"), "block": ("0.65", "0.7")}),
    "ecc": Layer(DB32_ECC.clause("6.2.1"), layers.ECC_USE),
}
_RATIOS_PCT = ("0.2", "0.4", "0.6", "0.8", "1.0")
STABILITIES = {
    slenderness: dict(zip(_RATIOS_PCT, row.split(), strict=True))
    for slenderness, row in {
        "8": "0.93 0.95 0.97 0.99 1.00",
        "10": "0.90 0.92 0.94 0.96 0.98",
        "12": "0.85 0.88 0.91 0.93 0.95",
        "14": "0.80 0.83 0.86 0.89 0.92",
        "16": "0.75 0.78 0.81 0.84 0.87",
        "18": "0.70 0.73 0.76 0.79 0.81",
        "20": "0.65 0.68 0.71 0.73 0.75",
    }.items()
}
STATED_STABILITY = stability("stability", "φ", "Stability factor", "稳定系数", "GB 50003")
RATIO = term("steel_pct", "Steel ratio", "配筋率", "%", 3).by(TABLE, "ρ = 100 × As / (Am + Ac)")
_SQUASH = "φ × (fm × Am + αc × fc × Ac + αs × fy × As) / 10³"
CAPACITIES = {
    name: layers.UNCAPPED.by(layer.clause, f"Nc = {_SQUASH}")
    if name == "ecc"
    else CAPACITY.by(layer.clause, f"Nu = {_SQUASH}")
    for name, layer in LAYERS.items()
}
EDGES = said(
    TABLE,
    "The steel ratio is on the whole section. The table is interpolated both ways, and its edge serves below β = 8"
    " and above 1.0%",
    "配筋率按加固后全截面计算；表值双向内插，β 小于 8 或配筋率大于 1.0% 时取表边值",
)


def _tabled_stability(sheet: Sheet) -> None:
    ratio_pct = sheet.work_out(RATIO)
    sheet.stay_within(TABLE, RATIO.term.label, ratio_pct, Fraction(_RATIOS_PCT[0]), None, "%")
    column = {heading: interpolate(row, min(ratio_pct, Fraction(1))) for heading, row in STABILITIES.items()}
    sheet.look_up(TABLE, STATED_STABILITY.as_step, "φ", column, SLENDERNESS.label, max(sheet["β"], Fraction(8)))
    sheet.take(EDGES)


def _work(sheet: Sheet) -> None:
    kind = sheet.params[LAYER_KIND.name]
    sheet.has_or_zero(STEEL_AREA, STEEL_STRENGTH)
    LAYERS[kind].prepare(sheet)
    if kind == "ecc":
        sheet.limit(ECC_SCOPE.clause, WALL, 120)
    else:
        _tabled_stability(sheet)
    layers.conclude(sheet, CAPACITIES[kind])


CHECK = calculation(
    "layer-axial",
    Text("Axial load with a layer", "面层加固轴心受压承载力"),
    Text("A wall or column with concrete, mesh mortar or ECC.", "混凝土、钢筋网砂浆或 ECC 面层加固的墙、柱。"),
    (
        LAYER_KIND,
        MASONRY,
        MASONRY_STRENGTH,
        MASONRY_AREA,
        given("layer_area_mm2", "Ac", "Layer's area", "面层截面面积", "mm²", "100", "2e7"),
        *map(optional, (STEEL_AREA, STEEL_STRENGTH)),
        AXIAL,
    ),
    _work,
    variants={
        "concrete": (SLENDERNESS, *layers.VARIANTS["concrete"]),
        "mortar": (SLENDERNESS, *layers.VARIANTS["mortar"]),
        "ecc": (STATED_STABILITY, *layers.VARIANTS["ecc"], *folded(SLENDERNESS, WALL)),
    },
    stated=(RATIO, *CAPACITIES.values(), *layers.STATED),
    tables=(
        layers.use_table(LAYERS),
        figures(
            Text("Table 5.2.1: φ, by β and ρ (%)", "表 5.2.1 稳定系数 φ（按 β 和 ρ，%）"),
            ("β", *_RATIOS_PCT),
            ((heading, *row.values()) for heading, row in STABILITIES.items()),
        ),
        *layers.TABLES,
    ),
    readings=(EDGES,),
)
