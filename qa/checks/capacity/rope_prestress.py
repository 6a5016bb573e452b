"""The prestress left in a rope after its losses: JGJ/T 325 4.2.8."""

from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity import rope_inputs
from qa.checks.capacity.calculation import calculation
from qa.checks.capacity.formula import term, written
from qa.checks.capacity.inputs import given, optional
from qa.checks.capacity.sheet import Sheet
from qa.checks.jgj325 import ropes
from qa.checks.standards import JGJ_325
from qa.checks.text import COMMA, Text
from qa.statistics.rounding import plain

CLAUSE = JGJ_325.clause("4.2.8")
CONTROL = given("control_stress_mpa", "σcon", "Control stress", "张拉控制应力", "MPa", "10", "2000")
ASSUMED = optional(
    given("assumed_effective_mpa", "σpe0", "Effective prestress assumed", "设计采用的有效预应力", "MPa", "10", "2000")
)
BATCH_STRESS = optional(
    given(
        "batch_stress_mpa",
        "Δσpc",
        "Concrete's stress from each later batch",
        "每批张拉产生的混凝土应力",
        "MPa",
        "0.001",
        "30",
    )
)
BATCH_LOSS = term("batch_loss_mpa", "Loss from later batches", "分批张拉损失", "MPa", 1).by(
    CLAUSE, "σl4 = (m − 1) / 2 × Er / Ec × Δσpc"
)
LOSSES = (
    term("anchor_loss_mpa", "Loss at the anchor", "锚具变形损失", "MPa", 1).by(CLAUSE, "σl2 = Er × (1 + ns) / l"),
    term("relaxation_mpa", "Loss by relaxation", "松弛损失", "MPa", 1).by(
        CLAUSE, "σl5 = max(0, 0.125 × (σcon / frk − 0.5) × σcon)"
    ),
    term("loss_mpa", "Total loss", "预应力总损失", "MPa", 1).by(CLAUSE, "σl = max(80, σl2 + σl4 + σl5)"),
)
EFFECTIVE = term("effective_mpa", "Effective prestress", "有效预应力", "MPa", 1).by(
    JGJ_325.clause("4.2.10"), "σpe = σcon − σl"
)
NO_GAIN = said(
    CLAUSE,
    "Under half the rope's strength the formula for relaxation is negative. It is taken as zero",
    "控制应力低于 0.5 frk 时松弛损失的算式为负值，按零取用",
)


def _work(sheet: Sheet) -> None:
    grades = ropes.STEELS[sheet.params[rope_inputs.STEEL.name]].grades_mpa
    if sheet.params[rope_inputs.GRADE.name] not in grades:
        problem = Text("this steel comes in the grades {grades}", "该种钢丝绳的强度等级为 {grades}")
        raise rope_inputs.GRADE.refuse(problem, grades=COMMA.join(grades))
    rope_inputs.standard_strength(sheet)
    rope_inputs.take_modulus(sheet)
    # A weaker rope lowers the upper bound. It does not lower the other.
    low, high = Fraction("0.4") * int(sheet.params[rope_inputs.GRADE.name]), Fraction("0.65") * sheet["frk"]
    limit = f"> {written(low)}, ≤ {plain(high, 3)} MPa"
    sheet.require(CLAUSE, CONTROL.label, low < sheet["σcon"] <= high, f"{plain(sheet['σcon'], 6)} MPa", limit)
    sheet["σl4"] = 0
    if sheet["m"] > 1:
        sheet.need(BATCH_STRESS, rope_inputs.CONCRETE_MODULUS)
        sheet.work_out(BATCH_LOSS)
    elif sheet.params[BATCH_STRESS.name]:
        raise BATCH_STRESS.refuse(Text("applies only to two batches or more", "仅在分两批及以上张拉时填写"))
    sheet.work_out(*LOSSES)
    sheet.conclude(EFFECTIVE, ASSUMED)
    if 2 * sheet["σcon"] < sheet["frk"]:
        sheet.take(NO_GAIN)


CHECK = calculation(
    "rope-prestress",
    Text("Ropes' effective prestress", "钢丝绳预应力损失及有效预应力"),
    Text("What is left after the losses, against what the design assumed.", "扣除各项损失后，与设计采用值比较。"),
    (
        rope_inputs.STEEL,
        *rope_inputs.ROPE,
        CONTROL,
        given("length_mm", "l", "Length between the anchors", "张拉端至锚固端距离", "mm", "200", "100000"),
        given("shims", "ns", "Shims added", "后加垫片数", "", "0", "20", whole=True, default="0"),
        given("batches", "m", "Batches of tensioning", "分批张拉次数", "", "1", "200", whole=True, default="1"),
        BATCH_STRESS,
        optional(rope_inputs.CONCRETE_MODULUS),
        ASSUMED,
    ),
    _work,
    stated=(
        rope_inputs.LOWER,
        said(
            CLAUSE, "0.4 × frk < σcon ≤ 0.65 × frk. Er is from Table 3.2.3", "0.4 frk < σcon ≤ 0.65 frk；Er 按表 3.2.3"
        ),
        BATCH_LOSS,
        *LOSSES,
        EFFECTIVE,
    ),
    tables=ropes.BOOK[:1],
    readings=(NO_GAIN,),
)
