"""The tensile test of wire rope: JGJ/T 325 Appendix A, 3.2 and 6.1.1."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from qa.checks import reported
from qa.checks.book import Entry, rules, said
from qa.checks.conditions import MACHINE_RANGE, SPECIMEN, TEMPERATURE
from qa.checks.declaration import Check, refuse_reading
from qa.checks.fields import Number, Values, captioned
from qa.checks.gb50702.k_factor import k_factor
from qa.checks.jgj325 import ropes
from qa.checks.result import Level, Mark, Point, RowResult, Verdict
from qa.checks.standards import GB_50702, JGJ_325
from qa.checks.text import COLON, COMMA, EMPTY, SEMICOLON, Text, listed
from qa.checks.working import Noun, Working, figure
from qa.statistics.rounding import beside, fixed, plain
from qa.statistics.sample import mean, sample_deviation

FEWEST_SPECIMENS = 10  # A.1.2
MOST_INVALID = 2  # A.3.6
ANCHOR_ZONE_MM = 30  # A.3.6
PRELOAD_N = 200  # commentary to A.3.4: the zero of the elongation
FRACTILE_FACTOR = Fraction("1.645")  # A.3.3-3

SPECIMENS = Noun("specimen", "specimens", "根试样")
STRENGTH = Text("Tensile strength", "抗拉强度")
STANDARD_VALUE = Text("Standard value", "抗拉强度标准值")

MODULUS = Number(
    "modulus_mpa",
    Text("Elastic modulus", "弹性模量"),
    "MPa",
    "10000",
    "300000",
    headings=("modulus", "young's modulus", "modulus of elasticity", "弹模", "模量"),
)
ELONGATION = Number(
    "elongation_pct",
    Text("Elongation", "伸长率"),
    "%",
    "0.1",
    "15",
    headings=("elongation at break", "延伸率", "断裂伸长率", "总伸长率"),
)
BREAK_DISTANCE = Number(
    "break_distance_mm",
    Text("Break to anchor head", "断口距锚头"),
    "mm",
    "0",
    "3000",
    headings=("break distance", "distance to anchor", "断口距锚头距离", "断口位置", "断口距离", "破断位置"),
)
STRAIN_20 = Number(
    "strain_20",
    Text("Strain at 20%", "20%破断拉力时应变"),
    "mm/mm",
    "0",
    "0.05",
    secondary=True,
    headings=("20%应变", "ε1"),
)
STRAIN_60 = replace(
    STRAIN_20, name="strain_60", label=Text("Strain at 60%", "60%破断拉力时应变"), headings=("60%应变", "ε2")
)
EXTENSION = Number(
    "extension_mm",
    Text("Extension at break", "标距内伸长值"),
    "mm",
    "0.01",
    "200",
    secondary=True,
    headings=("伸长值", "伸长量"),
)
GAUGE_LENGTH = Number(
    "gauge_length_mm",
    Text("Gauge length", "引伸计标距"),
    "mm",
    "10",
    "2000",
    secondary=True,
    headings=("标距", "原始标距"),
)
LENGTH = Number(
    "specimen_length_mm", Text("Effective specimen length", "试样有效长度"), "mm", "10", "5000", secondary=True
)


@dataclass(frozen=True)
class Specimen:
    name: str
    strength_mpa: Fraction
    modulus_mpa: Fraction | None
    elongation_pct: Fraction | None
    break_distance_mm: Fraction | None
    invalid_because: Text

    @property
    def lacks(self) -> list[Text]:
        measured = {MODULUS: self.modulus_mpa, ELONGATION: self.elongation_pct, BREAK_DISTANCE: self.break_distance_mm}
        return [column.label for column, value in measured.items() if value is None]

    @property
    def mark(self) -> Mark:
        return "unused" if self.invalid_because else "good"


def judge(params: Values, readings: Sequence[Values]) -> Working:
    steel, grade_mpa = ropes.STEELS[params["steel"]], int(params["grade_mpa"])
    if params["grade_mpa"] not in steel.grades_mpa:
        problem = Text("Table 3.2.1 gives this steel the grades {grades}", "表 3.2.1 中该种钢丝绳的强度等级为 {grades}")
        raise ropes.GRADE.refuse(problem, grades=COMMA.join(steel.grades_mpa))
    area_mm2 = ropes.rope_area_mm2(params)
    specimens = [_specimen(index, reading, area_mm2, steel) for index, reading in enumerate(readings)]
    valid = [specimen for specimen in specimens if not specimen.invalid_because]

    work = Working()
    work.rows = {index: _row(specimen, steel) for index, specimen in enumerate(specimens)}
    work.value("n_valid", Text("Valid specimens", "有效试样数"), len(valid))
    ropes.check_scope(work, params)
    work.distinct(JGJ_325.clause("A.1.2"), (reading["specimen"] for reading in readings))
    levels = [Level(Text("Grade", "强度等级"), grade_mpa)]
    if _judge_sample(work, specimens):
        levels.append(Level(STANDARD_VALUE, _judge_strength(work, valid, grade_mpa, area_mm2), is_limit=False))
        _judge_deformation(work, valid, steel)
    reported.compare(work, JGJ_325.clause("A.3.1"), readings, [specimen.strength_mpa for specimen in specimens])
    _judge_conditions(work, params, [specimen.strength_mpa * area_mm2 for specimen in valid])
    work.chart(
        captioned(STRENGTH, "MPa"), [Point(each.name, each.strength_mpa, each.mark) for each in specimens], levels
    )
    return work


def _specimen(index: int, reading: Values, area_mm2: Fraction, steel: ropes.Steel) -> Specimen:
    strength_mpa = ropes.strength_mpa(index, reading, area_mm2)
    elongation_pct, distance_mm = _elongation_pct(index, reading), reading["break_distance_mm"]
    reasons = []
    if distance_mm is not None and distance_mm <= ANCHOR_ZONE_MM:
        reasons.append(Text("broke within 30 mm of the anchor head", "在距锚头 30 mm 内破断"))
    if elongation_pct is not None and elongation_pct < steel.elongation_pct:
        reasons.append(
            Text("elongation under {least}%", "伸长率低于 {least}%").format(least=plain(steel.elongation_pct))
        )
    name = reading["specimen"] or str(index + 1)
    modulus_mpa = _modulus_mpa(index, reading, strength_mpa)
    return Specimen(name, strength_mpa, modulus_mpa, elongation_pct, distance_mm, COMMA.join(reasons))


def _modulus_mpa(index: int, reading: Values, strength_mpa: Fraction) -> Fraction | None:
    """A.3.2-1, between 20% and 60% of the breaking load; without both strains, the modulus as reported."""
    if reading["strain_20"] is None or reading["strain_60"] is None:
        return None if reading["modulus_mpa"] is None else Fraction(reading["modulus_mpa"])
    strain_range = reading["strain_60"] - reading["strain_20"]
    if strain_range <= 0:
        raise refuse_reading(index, STRAIN_60, Text("must exceed the strain at 20%", "应大于 20% 破断拉力时的应变"))
    modulus_mpa = Fraction("0.4") * strength_mpa / Fraction(strain_range)
    if not MODULUS.is_plausible(modulus_mpa):
        problem = Text("the strains give an implausible modulus of {e} MPa", "由应变算得的弹性模量 {e} MPa 不合理")
        raise refuse_reading(index, STRAIN_60, problem, e=fixed(modulus_mpa, 0))
    return modulus_mpa


def _elongation_pct(index: int, reading: Values) -> Fraction | None:
    """As reported, or by A.3.4-1; given both ways, the lower."""
    found = [] if reading["elongation_pct"] is None else [reading["elongation_pct"]]
    if reading["extension_mm"] is not None and reading["gauge_length_mm"] is not None:
        found.append(100 * reading["extension_mm"] / reading["gauge_length_mm"])
        if not ELONGATION.is_plausible(found[-1]):
            problem = Text("this gives an implausible elongation of {pct}%", "算得的伸长率 {pct}% 不合理")
            raise refuse_reading(index, EXTENSION, problem, pct=fixed(found[-1], 2))
    return min(found, default=None)


def _row(specimen: Specimen, steel: ropes.Steel) -> RowResult:
    figures = {"strength_mpa": figure(STRENGTH, specimen.strength_mpa, "MPa")}
    if specimen.modulus_mpa is not None:
        figures["modulus_mpa"] = figure(MODULUS.label, specimen.modulus_mpa, "MPa")
    if specimen.elongation_pct is not None:
        figures["elongation_pct"] = figure(ELONGATION.label, specimen.elongation_pct, "%", 2, [steel.elongation_pct])
    remark = Text("Invalid: ", "无效：") + specimen.invalid_because if specimen.invalid_because else EMPTY
    return RowResult(specimen.mark, remark, figures)


def _judge_sample(work: Working, specimens: Sequence[Specimen]) -> bool:
    """Whether the valid specimens are known, and enough for statistics."""
    enough = work.enough(JGJ_325.clause("A.1.2"), SPECIMENS, len(specimens), FEWEST_SPECIMENS)
    if not specimens:
        return False
    invalid = [specimen.name for specimen in specimens if specimen.invalid_because]
    sound = work.require(
        JGJ_325.clause("A.3.6"),
        Text("Invalid specimens", "无效试样"),
        len(invalid) <= MOST_INVALID,
        SPECIMENS.counted(len(invalid)) + (COLON + listed(invalid) if invalid else EMPTY),
        f"≤ {MOST_INVALID}",
        otherwise=Verdict.RETEST,
        todo=Text("take new samples and test again", "重新取样测试"),
    )
    lacking = [specimen for specimen in specimens if specimen.lacks and not specimen.invalid_because]
    if lacking:
        what = SEMICOLON.join(
            label + Text(" of ", "，试样 ") + listed(each.name for each in lacking if label in each.lacks)
            for label in dict.fromkeys(label for each in lacking for label in each.lacks)
        )
        title = Text("Measurements", "试验数据")
        work.cannot_judge(
            JGJ_325.clause("A.3.6"), title, Text("some are blank", "有缺项"), Text("add: ", "补齐：") + what
        )
    return enough and sound and all(each.lacks == [MODULUS.label] for each in lacking)


def _judge_strength(work: Working, valid: Sequence[Specimen], grade_mpa: int, area_mm2: Fraction) -> Fraction:
    """A.3.3 and 3.2.1."""
    strengths = [specimen.strength_mpa for specimen in valid]
    centre = work.value("mean_mpa", Text("Mean strength", "强度平均值"), mean(strengths), "MPa", 1)
    deviation = work.value("sd_mpa", Text("Standard deviation", "强度标准差"), sample_deviation(strengths), "MPa", 2)
    value = Fraction(centre.value - FRACTILE_FACTOR * deviation.value)
    standard = work.value("characteristic_mpa", STANDARD_VALUE, value, "MPa", 1, [grade_mpa])
    work.value("design_mpa", Text("Design value (÷ 1.47)", "设计值（÷ 1.47）"), value / ropes.MATERIAL_FACTOR, "MPa", 1)
    formula = f"f = F / {plain(area_mm2)} mm²; frk = m − 1.645·σ = {centre.shown} − 1.645 × {deviation.shown}"
    met = work.within(JGJ_325.clause("3.2.1"), standard, grade_mpa, formula=formula)
    if len(valid) != FEWEST_SPECIMENS:
        text = Text(
            "The formulas print a fixed 10; the number of valid specimens, {n}, is used.",
            "公式中的固定值 10 按有效试样数 {n} 取用。",
        )
        work.note(JGJ_325.clause("A.3.3"), text.format(n=len(valid)))

    k = k_factor(len(valid), "0.90")
    cautious = centre.value - k * deviation.value
    if met and cautious < grade_mpa:
        work.warn(
            GB_50702.clause("3.2.3"),
            Text("Standard value at confidence 0.90", "置信水平 0.90 下的标准值"),
            Text.of(f"{centre.shown} − {fixed(k, 3)} × {deviation.shown} = {beside(cautious, 1, grade_mpa)} MPa")
            + Text("; 1.645 on ten specimens carries only 46% confidence", "；10 根试样取 1.645 时置信水平仅 46%"),
            f"≥ {grade_mpa} MPa",
        )
    return value


def _judge_deformation(work: Working, valid: Sequence[Specimen], steel: ropes.Steel) -> None:
    """A.3.2-2, A.3.4-2 and 3.2.3."""
    clause, n = JGJ_325.clause("3.2.3"), len(valid)
    moduli = [specimen.modulus_mpa for specimen in valid if specimen.modulus_mpa is not None]
    if len(moduli) == n:
        label = Text("Mean modulus", "弹性模量平均值")
        modulus = work.value("modulus_mpa", label, mean(moduli), "MPa", 0, [steel.modulus_mpa])
        work.within(clause, modulus, steel.modulus_mpa, formula=f"E = ΣEi / n = {fixed(sum(moduli), 0)} / {n}")
    elongations = [specimen.elongation_pct for specimen in valid if specimen.elongation_pct is not None]
    label = Text("Mean elongation", "伸长率平均值")
    elongation = work.value("elongation_pct", label, mean(elongations), "%", 2, [steel.elongation_pct])
    work.within(clause, elongation, steel.elongation_pct, formula=f"δ = Σδi / n = {fixed(sum(elongations), 2)} / {n}")


def _judge_conditions(work: Working, params: Values, loads_n: Sequence[Fraction]) -> None:
    work.condition(JGJ_325.clause("A.2.1"), TEMPERATURE.label, params["temperature_c"], "℃", 10, 35)
    shortest_mm = 300 if params["diameter_mm"] <= 6 else 600  # Table A.1.1
    work.condition(JGJ_325.clause("A.1.1"), LENGTH.label, params["specimen_length_mm"], "mm", shortest_mm)
    if loads_n:
        range_n = params["machine_range_n"]
        work.condition(JGJ_325.clause("A.1.1"), MACHINE_RANGE.label, range_n, "N", max(loads_n), 5 * min(loads_n))


CHECK = Check(
    kind="rope-tensile",
    title=Text("Wire rope tensile test", "钢丝绳拉伸试验"),
    summary=Text(
        "Strength, modulus and elongation of ten or more specimens.", "不少于 10 根试样的抗拉强度、弹性模量和伸长率。"
    ),
    clauses=tuple(map(JGJ_325.clause, ("3.2", "6.1.1", "A.1", "A.2", "A.3"))),
    params=(
        ropes.STEEL,
        ropes.GRADE,
        replace(ropes.DIAMETER, required=True),
        ropes.AREA,
        TEMPERATURE,
        MACHINE_RANGE,
        LENGTH,
    ),
    measurements=(
        SPECIMEN,
        ropes.LOAD,
        MODULUS,
        ELONGATION,
        BREAK_DISTANCE,
        STRAIN_20,
        STRAIN_60,
        EXTENSION,
        GAUGE_LENGTH,
        reported.ROPE_STRENGTH,
    ),
    judge=judge,
    methods={"prestressed-rope": {}, "rope-wrap": {}},
    products=("rope",),
    book=Entry(
        (
            rules(
                said(
                    JGJ_325.clause("A.3.6"),
                    "{n} or more specimens. One is invalid if it broke within {mm} mm of the anchor head, or its"
                    " elongation is under the table's. More than {most} invalid is a retest",
                    "试样不少于 {n} 根。距锚头 {mm} mm 内破断或伸长率低于表列值的为无效试样；超过 {most} 根时需复验",
                    n=FEWEST_SPECIMENS,
                    mm=ANCHOR_ZONE_MM,
                    most=MOST_INVALID,
                ),
                said(
                    JGJ_325.clause("A.3.3"),
                    "Mean − {k}·s of the valid specimens reaches the grade, and their mean modulus the table's. It is a"
                    " warning when GB 50702's k at 0.90 would not pass",
                    "有效试样的平均值 − {k}·s 不低于强度等级，弹性模量平均值不低于表列值；"
                    "按 GB 50702 置信水平 0.90 不满足时提示",
                    k=plain(FRACTILE_FACTOR),
                ),
                said(
                    JGJ_325.clause("A.2.1"),
                    "A retest unless, where stated: 10–35℃; specimens of 300 mm, or 600 above 6 mm; a machine range of"
                    " at most 5 times the load (A.1.1)",
                    "已填的条件不符合时需复验：10–35℃；试样长 ≥ 300 mm，直径大于 6 mm 时 ≥ 600 mm；"
                    "量程不超过破断力的 5 倍（A.1.1）",
                ),
            ),
            *ropes.BOOK,
        ),
        readings=(
            said(
                JGJ_325.clause("A.3.2"),
                "The modulus is in MPa, not the printed GPa, and the formulas'"
                " fixed 10 is the number of valid specimens",
                "弹性模量的单位按 MPa（原文为 GPa）；公式中的固定值 10 按有效试样数取用",
            ),
            said(
                JGJ_325.clause("A.3.4"),
                "From a machine's curve, the elongation runs from the commentary's preload of {n} N to the last point"
                " before the load falls away. Crosshead travel gives neither elongation nor modulus",
                "由试验机曲线取值时，伸长率自条文说明规定的预张力 {n} N 起算，至荷载骤降前的最后一点；"
                "横梁位移不用于计算伸长率和弹性模量",
                n=PRELOAD_N,
            ),
        ),
        not_covered=(
            said(
                JGJ_325.clause("6.1.1"),
                "Size, mass and zinc coating; relaxation (3.2.5)",
                "尺寸、重量、锌层质量及松弛性能（3.2.5）",
            ),
        ),
    ),
)
