"""The acceptance of a lot from its groups' strengths: GB/T 50107 5.1.3 and 5.2.2."""

from fractions import Fraction

from qa.checks.book import figures
from qa.checks.cubes.triplets import Triplets
from qa.checks.result import Level
from qa.checks.standards import GB_50107, Clause
from qa.checks.text import Text
from qa.checks.working import Working
from qa.statistics.rounding import Exact, beside, fixed, plain
from qa.statistics.sample import mean, sample_deviation

HIGH_STRENGTH_MPA = 60
LEAST_DEVIATION_MPA = Fraction("2.5")
# From this many groups: λ1 on the deviation, and λ2 on the grade for the least group.
STATISTICAL = {20: ("0.95", "0.85"), 15: ("1.05", "0.85"), 10: ("1.15", "0.90")}
# With fewer: λ3 on the grade for the mean, below C60 and from it, and λ4 for the least group.
MEAN_FACTORS, LEAST_FACTOR = ("1.15", "1.10"), "0.95"

BOOK = figures(
    GB_50107.clause("5").citation,
    (Text("Groups", "组数"), Text("The mean reaches", "平均值不低于"), Text("The least reaches", "最小值不低于")),
    [
        (
            "1–9",
            Text("{f[0]} f, or {f[1]} f from C60", "{f[0]} f；C60 及以上 {f[1]} f").format(f=MEAN_FACTORS),
            f"{LEAST_FACTOR} f",
        ),
        *((f"≥ {n}", f"f + {first} s", f"{second} f") for n, (first, second) in reversed(STATISTICAL.items())),
    ],
)


def judge_strength(work: Working, groups: Triplets, grade_mpa: Exact, prefix: str, least_sd_mpa: Exact) -> None:
    """`prefix` starts the names of the values."""
    factors = next((each for n, each in STATISTICAL.items() if groups.expected >= n), None)
    clause, values = GB_50107.clause("5.1.3" if factors else "5.2.2"), list(groups.values.values())
    least_factor = factors[1] if factors else LEAST_FACTOR
    least = (Fraction(least_factor) * grade_mpa, f"{least_factor} × {plain(grade_mpa)}")
    if factors and groups.is_whole:
        deviation = max(sample_deviation(values), least_sd_mpa)
        formula = f"{plain(grade_mpa)} + {factors[0]} × {fixed(deviation, 2)}"
        centre = (grade_mpa + Fraction(factors[0]) * deviation, formula)
    else:
        factor = MEAN_FACTORS[grade_mpa >= HIGH_STRENGTH_MPA]
        centre = (Fraction(factor) * grade_mpa, f"{factor} × {plain(grade_mpa)}")
    judge_mean_and_least(work, clause, groups, prefix, centre, least)


def judge_mean_and_least(
    work: Working, clause: Clause, groups: Triplets, prefix: str, centre: tuple[Exact, str], least: tuple[Exact, str]
) -> None:
    """Each limit comes with its formula. The mean waits for the whole lot; one low group fails it at once."""
    values, of = list(groups.values.values()), groups.of
    if not values:
        return
    statistics = [("min_mpa", Text(", least group", "最小值"), min(values), *least)]
    if groups.is_whole:
        statistics.insert(0, ("mean_mpa", Text(", mean of the groups", "平均值"), mean(values), *centre))
    for name, label, value, limit, formula in statistics:
        shown = work.value(prefix + name, of.label + label, value, "MPa", of.decimals, [limit])
        required = f"≥ {formula} = {beside(limit, of.decimals + 1, Fraction(shown.shown))} MPa"
        work.require(clause, shown.label, value >= limit, groups.listing + f" → {shown.shown} MPa", required)
    levels = [Level(Text("Limit: least", "最小值限值"), least[0])]
    if groups.is_whole:
        levels += [
            Level(Text("Limit: mean", "平均值限值"), centre[0]),
            Level(Text("Mean", "平均值"), mean(values), False),
        ]
    groups.chart(work, levels, Fraction(least[0]))
