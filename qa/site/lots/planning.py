"""A lot's plan: each planned check with the members or the batch that it covers, and the limits that they state."""

from dataclasses import dataclass
from fractions import Fraction

from qa.checks import get_check, plans
from qa.checks.declaration import Check
from qa.checks.plans import Planned
from qa.checks.subjects import stated_params
from qa.site.batches import Batch
from qa.site.lots.tables import Lot
from qa.site.members import Member
from qa.statistics.rounding import plain


@dataclass(frozen=True)
class PlanLine:
    planned: Planned
    members: list[Member]
    batch: Batch | None = None

    @property
    def check(self) -> Check:
        return get_check(self.planned.kind)

    @property
    def subject_ids(self) -> dict[str, int]:
        """Members that share their limits are inspected together, under the first one's design."""
        return {"batch_id": self.batch.id} if self.batch else {"member_id": self.members[0].id}

    def covers(self, member_id: int | None, batch_id: int | None) -> bool:
        return batch_id == self.batch.id if self.batch else member_id in [member.id for member in self.members]


def plan_of(lot: Lot) -> list[PlanLine]:
    lines = []
    for planned in plans.planned_for(lot.method):
        if planned.on == "batch":
            sized = plans.sized(planned, lot.extent())
            lines += [PlanLine(sized, [], batch) for batch in lot.batches if batch.product == planned.kind]
            continue
        alike: dict[object, list[Member]] = {}
        for member in lot.members:
            if plans.is_called_for(planned, member.design_values, lot.method):
                limits = stated_params(get_check(planned.kind), member.design_values, method=lot.method)
                alike.setdefault(member.id if planned.on == "member" else tuple(limits.items()), []).append(member)
        lines += [PlanLine(plans.sized(planned, lot.extent(members)), members) for members in alike.values()]
    return lines


def line_for(lot: Lot, kind: str, member_id: int | None, batch_id: int | None) -> PlanLine | None:
    return next((line for line in plan_of(lot) if line.planned.kind == kind and line.covers(member_id, batch_id)), None)


def lot_params(lot: Lot, kind: str, member_id: int | None) -> dict[str, object]:
    """What its extent states for an inspection, as it would be typed."""
    line = line_for(lot, kind, member_id, None)
    planned = next((each for each in plans.planned_for(lot.method) if each.kind == kind), None)
    stated = plans.extent_params(planned, lot.extent(line.members if line else None)) if planned else {}
    return {name: plain(value) if isinstance(value, Fraction) else value for name, value in stated.items()}
