"""What the two checks of compression share: the kinds of layer, and how much of each material's strength counts."""

from dataclasses import dataclass
from fractions import Fraction

from qa.checks.book import BookTable, figures, said
from qa.checks.capacity import materials, substrate
from qa.checks.capacity.formula import Formula
from qa.checks.capacity.inputs import (
    AXIAL,
    MASONRY,
    MORTAR_STRENGTH,
    SOLID_MASONRY,
    UNIT_STRENGTH,
    WALL_AXIAL,
    folded,
    given,
    one_of,
    optional,
)
from qa.checks.capacity.sheet import CAPACITY, Sheet
from qa.checks.standards import DB32_ECC, GB_50702, Clause
from qa.checks.text import COLON, COMMA, Text

LAYER_KIND = one_of(
    "layer",
    "Kind of layer",
    "面层种类",
    ("concrete", "Reinforced concrete", "钢筋混凝土"),
    ("mortar", "Mesh and mortar", "钢筋网砂浆"),
    ("ecc", "ECC", "高延性材料（ECC）"),
)
SLENDERNESS = given("slenderness", "β", "Slenderness as strengthened", "加固后的高厚比", "", "0.5", "60")
VARIANTS = {
    "concrete": materials.CONCRETE.fields,
    "mortar": (*materials.MORTAR.fields, optional(materials.APPLICATION), *folded(MORTAR_STRENGTH)),
    "ecc": (*materials.ECC_COMPRESSIVE.fields, WALL_AXIAL, *folded(UNIT_STRENGTH)),
}
OLD_MORTAR = said(
    GB_50702.clause("6.1.2"),
    "Under a mortar layer in compression, the old mortar is at least M2.5",
    "砂浆面层加固受压构件时，原砌筑砂浆不应低于 M2.5",
)
CAPPED = CAPACITY.called("Capacity with ECC", "ECC 加固后的承载力").by(
    DB32_ECC.clause("6.2.3"), "Nu = min(Nc, 1.8 × N0)"
)
UNCAPPED = CAPACITY.called("Capacity before the cap", "未计上限的承载力").named("uncapped_kn")
STATED = (
    CAPPED,
    materials.CONCRETE.rule,
    materials.MORTAR.rule,
    materials.ECC_COMPRESSIVE.rule,
    materials.LEAST_CONCRETE,
    materials.LEAST_MORTAR,
    OLD_MORTAR,
    substrate.ECC_SCOPE,
)
TABLES = (materials.CONCRETE_BOOK, materials.MORTAR_BOOK, materials.COMPRESSIVE_BOOK)
USE = Text("The factors αc and αs", "强度利用系数 αc、αs")
ECC_USE = {"brick": ("0.15", "0.8"), "block": ("0.15", "0.7"), "rowlock": ("0.35", "0.8")}


@dataclass(frozen=True)
class Layer:
    clause: Clause
    use: dict[str, tuple[str, str]]
    """By the masonry: the shares αc of the layer's strength and αs of the steel's."""

    def prepare(self, sheet: Sheet) -> None:
        kind, masonry = sheet.params[LAYER_KIND.name], sheet.params[MASONRY.name]
        if kind == "concrete":
            materials.concrete_strength(sheet, materials.CONCRETE, materials.CONCRETE_MPA)
        elif kind == "mortar":
            sheet.limit(OLD_MORTAR.clause, MORTAR_STRENGTH, Fraction("2.5"))
            materials.MORTAR.hold_grade(sheet, materials.LEAST_MORTAR.clause, 15, materials.MORTAR_MPA["hand"])
            # Left blank, a grade takes the lower row, and a stated value may be of either.
            unstated = "hand" if sheet.params[materials.MORTAR_GRADE.name] else "sprayed"
            materials.mortar_strength(sheet, sheet.params[materials.APPLICATION.name] or unstated)
        else:
            sheet.limit(substrate.ECC_SCOPE.clause, UNIT_STRENGTH, 5)
            materials.ecc_compressive(sheet)
        if masonry not in self.use:
            why = Text("the clause has no factors for this masonry", "条文未给出该类砌体的强度利用系数")
            sheet.give_up(self.clause, SOLID_MASONRY.label, why)
        sheet["αc"], sheet["αs"] = shares = self.use[masonry]
        sheet.note(self.clause, USE + COLON + COMMA.join(shares))


def conclude(sheet: Sheet, capacity: Formula) -> None:
    """ECC's formula gives Nc, which is then capped."""
    if sheet.params[LAYER_KIND.name] == "ecc":
        sheet.work_out(capacity)
        capacity = CAPPED
    sheet.conclude(capacity, AXIAL)


def use_table(layers: dict[str, Layer]) -> BookTable:
    kinds = [each.value for each in MASONRY.options]
    return figures(
        USE,
        (LAYER_KIND.label, *map(MASONRY.show, kinds)),
        (
            (LAYER_KIND.show(name), *(", ".join(layer.use.get(each, ())) for each in kinds))
            for name, layer in layers.items()
        ),
    )
