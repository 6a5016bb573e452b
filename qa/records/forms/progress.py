"""How far a project's work items (分项) and divisions (分部) are from acceptance, by their lots and signed records."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.result import Verdict
from qa.checks.text import COLON, Text, listed
from qa.records.forms.grounds import on_project_alone
from qa.site.inspections.tables import WITH_SUBJECT, Inspection
from qa.site.lots.tables import Lot
from qa.site.members import METHOD, Member
from qa.site.projects import Project
from qa.site.signing.tables import Record
from qa.site.standing import WITH_CONTENTS, Evidence, Standing

LOT_KIND, ITEM_KIND, DIVISION_KIND = "lot-acceptance", "item-acceptance", "division-acceptance"


def part_key(*names: str) -> str:
    """Fit for an address, whatever a division is called."""
    return hashlib.sha256("\n".join(names).encode()).hexdigest()[:12]


@dataclass
class WorkItem:
    """One method within one division. A rejected lot is no part of it: its members need a new one."""

    division: str
    method: str
    lots: list[Lot] = field(default_factory=list)
    members_without_lot: list[Member] = field(default_factory=list)

    @property
    def key(self) -> str:
        return part_key(self.division, self.method)

    @property
    def name(self) -> Text:
        return Text.of(f"{self.division} · ") + METHOD.show(self.method)


class Progress:
    def __init__(self, session: Session, project: Project) -> None:
        self.session, self.project = session, project
        standing = select(Lot).filter_by(project_id=project.id).where(Lot.decision.is_distinct_from("rejected"))
        self.lots = session.scalars(standing.options(*WITH_CONTENTS).order_by(Lot.id)).all()
        self.divisions: dict[str, dict[str, WorkItem]] = {}
        for lot in self.lots:
            self._item(lot.division, lot.method).lots.append(lot)
        placed = {member.id for lot in self.lots for member in lot.members}
        members = session.scalars(select(Member).filter_by(project_id=project.id).order_by(Member.id))
        self.members_without_lot = [each for each in members if each.id not in placed]
        for member in self.members_without_lot:
            # Its division is not known yet, so it holds back each that has its method, or else every one.
            holding = [name for name, items in self.divisions.items() if member.method in items]
            for division in holding or self.divisions:
                self._item(division, member.method).members_without_lot.append(member)
        self._standings: dict[int, Standing] = {}

    def _item(self, division: str, method: str) -> WorkItem:
        return self.divisions.setdefault(division, {}).setdefault(method, WorkItem(division, method))

    @property
    def items(self) -> list[WorkItem]:
        return [item for items in self.divisions.values() for item in items.values()]

    @cached_property
    def evidence(self) -> Evidence:
        return Evidence(self.session, self.lots)

    @cached_property
    def _records(self) -> dict[tuple[str, int, str], Record]:
        chosen = select(Record).filter_by(project_id=self.project.id, status="signed", reopened_for=None)
        return {(each.kind, each.subject_id, each.part): each for each in self.session.scalars(chosen)}

    def signed(self, kind: str, subject_id: int, part: str = "") -> Record | None:
        """With three signatures, and neither replaced nor being corrected."""
        return self._records.get((kind, subject_id, part))

    def standing(self, lot: Lot) -> Standing:
        if lot.id not in self._standings:
            self._standings[lot.id] = self.evidence.of_lot(lot)
        return self._standings[lot.id]

    def lot_record(self, lot: Lot) -> Record | None:
        """The one that accepts it, unless something has come to light since."""
        record = self.signed(LOT_KIND, lot.id)
        holds = lot.decision == "accepted" and not self.standing(lot).obstacles
        return record if record and holds and record.head["verdict"] == Verdict.PASS else None

    def item_record(self, item: WorkItem) -> Record | None:
        """The one that accepts it with the very lots that it has now."""
        record = self.signed(ITEM_KIND, self.project.id, item.key)
        is_current = record and record.snapshot["lot_records"] == self.lot_numbers(item.lots)
        return record if is_current and not self.item_obstacles(item) else None

    def division_record(self, division: str) -> Record | None:
        record = self.signed(DIVISION_KIND, self.project.id, part_key(division))
        is_current = record and record.snapshot["item_records"] == self.item_numbers(self.divisions[division].values())
        return record if is_current and not self.division_obstacles(division) else None

    def lot_numbers(self, lots: Iterable[Lot]) -> list[str | None]:
        return [record.number if record else None for record in map(self.lot_record, lots)]

    def item_numbers(self, items: Iterable[WorkItem]) -> list[str | None]:
        return [record.number if record else None for record in map(self.item_record, items)]

    def item_obstacles(self, item: WorkItem) -> list[Text]:
        obstacles = []
        for lot in item.lots:
            reasons = self.standing(lot).obstacles
            if not reasons and not self.lot_record(lot):
                reasons = [Text("its acceptance record is not signed", "检验批验收记录尚未签署")]
            obstacles += [Text.of(lot.name) + COLON + reason for reason in reasons]
        if names := [each.name for each in item.members_without_lot]:
            obstacles.append(Text("members in no lot: ", "尚未划入检验批的构件：") + listed(names))
        return obstacles

    def division_obstacles(self, division: str) -> list[Text]:
        obstacles = []
        for item in self.divisions[division].values():
            reasons = self.item_obstacles(item)
            if not reasons and not self.item_record(item):
                unsigned = Text("no signed record covers its present lots", "尚无涵盖现有检验批的已签署分项验收记录")
                reasons = [METHOD.show(item.method) + COLON + unsigned]
            obstacles += reasons
        return obstacles + list(filter(None, map(self.evidence.objection, self._unsettled)))

    @cached_property
    def _unsettled(self) -> Sequence[Inspection]:
        """A test on the project alone may bear on any division. Each of a chain of retests answers for itself."""
        chosen = WITH_SUBJECT.where(on_project_alone(self.project.id))
        found = self.session.scalars(chosen.order_by(Inspection.id)).all()
        followed = {each.follows_id for each in found if each.has_readings}
        return [each for each in found if each.open_nonconformity or each.overtaken or each.id not in followed]
