"""A laboratory's own figure for a rope's strength, which is only held against load ÷ area."""

from collections.abc import Sequence
from fractions import Fraction

from qa.checks.fields import Number, Values
from qa.checks.standards import Clause
from qa.checks.text import Text, listed
from qa.checks.working import Working
from qa.statistics.rounding import fixed, plain

ROPE_STRENGTH = Number(
    "reported_mpa",
    Text("Strength as reported", "原记录强度"),
    "MPa",
    "100",
    "5000",
    secondary=True,
    incidental=True,
    hint=Text("Only compared with load ÷ area", "仅用于与荷载 ÷ 面积核对"),
    headings=(
        "tensile strength",
        "strength",
        "breaking strength",
        "Rm",
        "抗拉强度",
        "极限抗拉强度",
        "破断强度",
        "强度",
    ),
)
# For the rounding of the load and of the area.
_SLACK = Fraction(1, 400)


def compare(work: Working, clause: Clause, readings: Sequence[Values], strengths_mpa: Sequence[Fraction]) -> None:
    """Warns of each reported strength that no rounding explains."""
    differing = [
        f"{reading['specimen'] or number}: {plain(reported_mpa, 1)} ≠ {fixed(strength_mpa, 1)}"
        for number, (reading, strength_mpa) in enumerate(zip(readings, strengths_mpa, strict=True), start=1)
        if (reported_mpa := reading.get(ROPE_STRENGTH.name)) is not None
        and abs(reported_mpa - strength_mpa) > _rounding_mpa(reported_mpa) + _SLACK * strength_mpa
    ]
    if differing:
        working = Text("differs from load ÷ area, which is used: ", "与荷载 ÷ 面积不符，按后者评定：")
        work.warn(clause, ROPE_STRENGTH.label, working + listed(differing))


def _rounding_mpa(reported_mpa: Fraction) -> Fraction:
    """Laboratories round a wire's strength to 1, 5 or 10 MPa."""
    return Fraction(next((step for step in (10, 5) if reported_mpa % step == 0), 1), 2)
