"""The type test of ECC, and the grades that it reaches: the draft's 5.2, 6.1.3 to 6.1.5, A.0.1 and Appendix C."""

from collections.abc import Sequence
from fractions import Fraction

from qa.checks.book import Entry, figures, rules, said
from qa.checks.conditions import SPECIMEN
from qa.checks.db32_ecc import grades
from qa.checks.declaration import Check
from qa.checks.fields import Choice, Flag, Number, Option, Values
from qa.checks.limits import LimitTable, read_limits
from qa.checks.properties import answer, percentage, stress, three_specimens
from qa.checks.result import Figure
from qa.checks.standards import BY_DESIGN, DB32_ECC, Clause
from qa.checks.text import COMMA, Text
from qa.checks.working import Working
from qa.statistics.rounding import plain
from qa.statistics.sample import mean, sample_deviation

LIMITS = """
# Table 2, then Table 1
clause | item              | of    | type=I       | type=II      | type=III     | when
5.2.1 | cube_56d_mpa       | 1.645 | ≥ 30         | ≥ 40         | ≥ 50         |
5.2.1 | cube_56d_mpa       | 1.645 | should < 40  | should < 50  | should < 80  |
5.2.1 | tensile_56d_mpa    | mean  | ≥ 3.0        | ≥ 4.0        | ≥ 5.0        |
5.2.1 | elongation_56d_pct | mean  | ≥ 1.0        | ≥ 1.0        | ≥ 1.0        | reinforced
5.2.1 | elongation_56d_pct | mean  | ≥ 3.0        | ≥ 3.0        | ≥ 3.0        | not reinforced
5.2.1 | modulus_56d_gpa    | mean  | ≥ 14.0       | ≥ 15.8       | ≥ 16.5       |
5.2.1 | cube_28d_mpa       | 1.645 | should ≥ 20  | should ≥ 30  | should ≥ 40  |
5.2.1 | cube_28d_mpa       | 1.645 | should < 30  | should < 40  | should < 50  |
5.2.1 | tensile_28d_mpa    | mean  | should ≥ 2.0 | should ≥ 3.0 | should ≥ 4.0 |
5.2.1 | elongation_28d_pct | mean  | should ≥ 1.5 | should ≥ 1.5 | should ≥ 1.5 | reinforced
5.2.1 | elongation_28d_pct | mean  | should ≥ 3.5 | should ≥ 3.5 | should ≥ 3.5 | not reinforced

# The fresh mix, then Table 3
clause | item          | of   | n | limit           | when        | due
5.2.2 | workable       |      |   | yes             |             |
5.2.2 | consistency_mm | mean | 1 | should 25 to 40 | not sprayed |
5.2.2 | consistency_mm | mean | 1 | should 60 to 80 | sprayed     |
5.2.4 | frost_grade    |      |   | ≥ 300           |             | durability
5.2.4 | seepage_grade  |      |   | ≥ 12            |             | durability
5.2.4 | sulfate_grade  |      |   | ≥ 90            |             | durability
5.2.4 | chloride_class |      |   | IV/V            | reinforced  | durability
5.2.4 | carbonation_mm | mean | 1 | ≤ 2.0           | reinforced  | durability
"""
LEAST_CM = 25  # 6.1.3
# By use and reinforcement: the clause, and the least CT and CD.
LEAST_GRADES = {
    ("overlay", False): ("6.1.4", 0, 3),
    ("overlay", True): ("6.1.4", 0, 1),
    ("strip", False): ("6.1.5", 6, 5),
    ("strip", True): ("6.1.5", 0, 3),
}
FEWEST_SPECIMENS = 3
FRACTILE_FACTOR = Fraction("1.645")  # A.0.1

USE = Choice(
    "use",
    Text("ECC is used as", "ECC 用途"),
    (Option("overlay", Text("An overlay", "面层")), Option("strip", Text("Strips", "条带"))),
    default="overlay",
    assumption="ecc_use",
)
RESIDUAL = Number(
    "residual_28d_pct", Text("Residual elongation at 28 d", "28d 残余延伸率"), "%", "0.01", "30", measured=True
)
TABLE = LimitTable(
    read_limits(DB32_ECC, LIMITS),
    (
        grades.TYPE,
        grades.REINFORCED,
        Flag("sprayed", Text("Applied by spraying", "机械喷射施工")),
        Flag(
            "durability",
            Text("The design asks for durability tests", "设计要求检验耐久性"),
            assumption="ecc_durability",
        ),
    ),
    (
        *(
            column
            for age in (56, 28)
            for column in (
                stress(f"cube_{age}d_mpa", f"Cube strength at {age} d", f"{age}d 立方体抗压强度", "2", "200"),
                stress(f"tensile_{age}d_mpa", f"Tensile strength at {age} d", f"{age}d 极限抗拉强度", "0.2", "30"),
                percentage(f"elongation_{age}d_pct", f"Elongation at {age} d", f"{age}d 极限延伸率", "0.01", "20"),
            )
        ),
        Number("modulus_56d_gpa", Text("Modulus at 56 d", "56d 静弹性模量"), "GPa", "2", "80"),
        answer("workable", "Mix does not segregate, bleed or ball", "拌合物不离析、不泌水、不结团"),
        Number("consistency_mm", Text("Consistency", "稠度"), "mm", "5", "150"),
        Number("frost_grade", Text("Frost grade F", "抗冻等级 F"), "", "25", "1000", prefix="F"),
        Number("seepage_grade", Text("Seepage grade P", "抗渗等级 P"), "", "1", "50", prefix="P"),
        Number("sulfate_grade", Text("Sulfate grade KS", "抗硫酸盐等级 KS"), "", "15", "500", prefix="KS"),
        Choice(
            "chloride_class",
            Text("Chloride class", "抗氯离子渗透等级"),
            tuple(Option(name, Text.of(f"RCM-{name}")) for name in ("I", "II", "III", "IV", "V")),
        ),
        Number("carbonation_mm", Text("Carbonation depth", "碳化深度"), "mm", "0", "50"),
    ),
    tightened_as="ecc_type",
)
GRADE_AGES = said(
    DB32_ECC.clause("C"),
    "CM comes from the 56 d cubes; CT and CD from the 28 d results, CD with the ratio of the two mean elongations",
    "CM 等级按 56 d 试块确定；CT、CD 等级按 28 d 结果确定，CD 同时要求残余延伸率与极限延伸率平均值之比",
)


def judge(params: Values, readings: Sequence[Values]) -> Working:
    work = TABLE.judge(params, readings)
    clause, least_ct, least_cd = LEAST_GRADES[params["use"], params["reinforced"]]
    for prefix, names, least, cited in (
        ("CM", ("cube_56d_mpa",), LEAST_CM, "6.1.3"),
        ("CT", ("tensile_28d_mpa",), least_ct, clause),
        ("CD", ("elongation_28d_pct", RESIDUAL.name), least_cd, clause),
    ):
        samples = {name: [each[name] for each in readings if each[name] is not None] for name in names}
        designed = Fraction(params[f"{prefix.lower()}_grade"] or 0)
        basis = BY_DESIGN if designed > least else DB32_ECC.clause(cited)
        _judge_grade(work, basis, prefix, samples, max(designed, Fraction(least)))
    work.take(GRADE_AGES)
    return work


def _judge_grade(
    work: Working, clause: Clause, prefix: str, samples: dict[str, list[Fraction]], least: Fraction
) -> None:
    title, fields = Text(f"Grade {prefix} reached", f"达到的 {prefix} 等级"), {**TABLE.fields, RESIDUAL.name: RESIDUAL}
    needed = max(FEWEST_SPECIMENS, *map(len, samples.values()))
    if short := [fields[name].label for name, values in samples.items() if len(values) < needed]:
        if least:
            todo = COMMA.join(short) + Text(f": {needed} specimens in all", f"：共需 {needed} 个试件")
            work.cannot_judge(clause, title, Text("too few results", "数据不足"), todo)
        return
    first, *others = samples.values()
    if prefix == "CD":
        reached = grades.ductility_grade(mean(first), mean(others[0]))
        ratio = mean(others[0]) / mean(first)
        label = Text("Residual ratio", "残余延伸率比值")
        basis = work.value("residual_ratio", label, ratio, "", 2, map(Fraction, grades.CD_RATIOS.values()))
    else:
        scale = grades.CM_MPA if prefix == "CM" else grades.CT_MPA
        value = mean(first) - FRACTILE_FACTOR * sample_deviation(first)
        reached, name = Fraction(grades.strength_grade(value, scale)), next(iter(samples))
        label = fields[name].label + Text(", standard value", "标准值")
        basis = work.value(f"characteristic_{name}", label, value, "MPa", 2, scale)
    shown = f"{prefix}{plain(reached)}" if reached else "—"
    work.values[f"{prefix.lower()}_grade"] = Figure(title, reached, shown)
    if least:
        working = basis.label + f" {basis.shown} → {shown}"
        work.require(clause, title, reached >= least, working, f"≥ {prefix}{plain(least)}")


CHECK = Check(
    kind="ecc-type",
    title=Text("ECC type test", "ECC 型式检验"),
    summary=Text(
        "Properties at 56 and 28 d, and the grades that they reach.", "56 d、28 d 性能及达到的 CM、CT、CD 等级。"
    ),
    clauses=(*TABLE.clauses, *map(DB32_ECC.clause, ("6.1.3", "6.1.4", "6.1.5", "A.0.1", "C"))),
    params=(USE, grades.DESIGN_CM, grades.DESIGN_CT, grades.DESIGN_CD, *TABLE.params),
    measurements=(SPECIMEN, *TABLE.columns[:7], RESIDUAL, *TABLE.columns[7:]),
    judge=judge,
    narrow=TABLE.narrow,
    products=("ecc",),
    book=Entry(
        (
            *TABLE.book,
            figures(
                Text("Least grades: 6.1.3 to 6.1.5", "最低等级：6.1.3～6.1.5"),
                (USE.label, grades.REINFORCED.label, "CM", "CT", "CD"),
                (
                    (USE.show(use), grades.REINFORCED.show(reinforced), LEAST_CM, ct, cd)
                    for (use, reinforced), (_, ct, cd) in LEAST_GRADES.items()
                ),
            ),
            rules(
                said(
                    DB32_ECC.clause("A.0.1"),
                    "CM and CT are the highest that mean − {k}·s reaches, of CM {cm} and CT {ct}."
                    " A design may ask more",
                    "CM、CT 取平均值 − {k}·s 达到的最高等级（CM {cm}；CT {ct}）；设计可提高要求",
                    k=plain(FRACTILE_FACTOR),
                    cm=COMMA.join(map(str, grades.CM_MPA)),
                    ct=f"{grades.CT_MPA[0]}–{grades.CT_MPA[-1]}",
                )
            ),
            grades.BOOK,
        ),
        readings=(
            GRADE_AGES,
            said(
                DB32_ECC.clause("5.2.1"),
                "A cube strength above its type's band is a warning",
                "抗压强度超出该型号范围上限时仅提示",
            ),
            three_specimens(DB32_ECC.clause("5.2.3")),
        ),
        not_covered=(
            said(DB32_ECC.clause("5.1"), "The raw materials other than the fibre", "除纤维外的原材料"),
            said(
                DB32_ECC.clause("5.2.2"),
                "The chloride in the mix, which another standard limits",
                "拌合物氯离子含量（另见有关标准）",
            ),
        ),
    ),
)
