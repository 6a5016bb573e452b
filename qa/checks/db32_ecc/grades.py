"""ECC's types, and its grades: Appendix C of the draft."""

from fractions import Fraction

from qa.checks.book import figures
from qa.checks.fields import Choice, Flag, Option
from qa.checks.text import Text

CM_MPA = (25, 30, 35, 40, 45, 50, 60, 70, 80)  # Table C.0.3
CT_MPA = tuple(range(2, 11))  # Table C.0.1
# Table C.0.2: by the elongation in %, the least ratio of the residual elongation to it.
CD_RATIOS = {"0.5": "1.3", "1": "1.2"} | {str(pct): "1.1" for pct in range(2, 11)}


def _grade(name: str, prefix: str, label: Text, grades: tuple[object, ...]) -> Choice:
    options = tuple(Option(str(grade), Text.of(f"{prefix}{grade}")) for grade in grades)
    return Choice(name, label, options, assumption=f"ecc_{name}", secondary=True)


TYPE = Choice(
    "type",
    Text("ECC type", "ECC 型号"),
    tuple(Option(name, Text(f"Type {name}", f"{name}型")) for name in ("I", "II", "III")),
    required=True,
    assumption="ecc_type",
)
REINFORCED = Flag("reinforced", Text("ECC with a steel mesh", "ECC 面层配钢筋网"), assumption="layer_reinforced")
DESIGN_CM = _grade("cm_grade", "CM", Text("Design compressive grade", "设计抗压强度等级"), CM_MPA)
DESIGN_CT = _grade("ct_grade", "CT", Text("Design tensile grade", "设计抗拉强度等级"), CT_MPA)
DESIGN_CD = _grade("cd_grade", "CD", Text("Design ductility grade", "设计极限延伸率等级"), tuple(CD_RATIOS))


def strength_grade(standard_value_mpa: Fraction, grades_mpa: tuple[int, ...]) -> int:
    """The highest grade reached, or 0."""
    return max((grade for grade in grades_mpa if standard_value_mpa >= grade), default=0)


def ductility_grade(elongation_pct: Fraction, residual_pct: Fraction) -> Fraction:
    reached = (
        Fraction(grade)
        for grade, ratio in CD_RATIOS.items()
        if elongation_pct >= Fraction(grade) and residual_pct >= Fraction(ratio) * elongation_pct
    )
    return max(reached, default=Fraction(0))


BOOK = figures(
    Text("Table C.0.2", "表 C.0.2"),
    ("CD", *CD_RATIOS),
    [
        (Text("Elongation ≥ (%)", "极限延伸率 ≥（%）"), *CD_RATIOS),
        (Text("Residual ratio ≥", "残余延伸率比值 ≥"), *CD_RATIOS.values()),
    ],
)
