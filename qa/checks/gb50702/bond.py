"""What the material tables ask of a bond test beside its strength."""

from collections.abc import Sequence

from qa.checks.fields import Values
from qa.checks.properties import BOND, BOND_IN_SUBSTRATE
from qa.checks.standards import Clause
from qa.checks.text import Text, listed
from qa.checks.working import Working


def require_failure_modes(work: Working, clause: Clause, readings: Sequence[Values]) -> None:
    """One test's failure mode does not speak for another's. Where there is none at all, the table asks for it."""
    strengths = sum(each[BOND.name] is not None for each in readings)
    if 0 < sum(each[BOND_IN_SUBSTRATE.name] is not None for each in readings) < strengths:
        blank = [
            each["specimen"] or f"#{row}"
            for row, each in enumerate(readings, start=1)
            if each[BOND.name] is not None and each[BOND_IN_SUBSTRATE.name] is None
        ]
        todo = Text("how each bond test failed", "每个正拉粘结强度均需记录破坏形式")
        work.cannot_judge(clause, BOND_IN_SUBSTRATE.label, Text("not recorded: ", "未记录：") + listed(blank), todo)
