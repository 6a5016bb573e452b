"""Where batches and lots stand: what is due, and what keeps them from release or acceptance.

It is worked out afresh each time, so that a late failure or a new revision cannot leave a stale "ready" behind.
The overview alone keeps what it found: whatever is read here must be followed in `qa/site/digest/reach.py`.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction

from sqlalchemy import or_, select
from sqlalchemy.orm import Session, selectinload

from qa.checks import plans
from qa.checks.fields import parse_stored
from qa.checks.result import Verdict
from qa.checks.text import COLON, EMPTY, Text, listed
from qa.site.as_built.sheets import Sheets
from qa.site.batches import PRODUCT, Batch
from qa.site.documents import documents_of
from qa.site.inspections.tables import WITH_SUBJECT, Inspection
from qa.site.lots.planning import PlanLine, plan_of
from qa.site.lots.tables import Lot, LotMember
from qa.site.members import Member
from qa.site.samples import Sample

WITH_CONTENTS = (selectinload(Lot.members), selectinload(Lot.batches), selectinload(Lot.covered_by))
_GRADED = ("concrete", "mortar")


@dataclass(frozen=True)
class Item:
    """A line of a plan, and how far it has got."""

    line: PlanLine
    due_on: date | None
    inspections: list[Inspection]
    satisfied: int
    is_blocked: bool

    @property
    def is_done(self) -> bool:
        return self.satisfied >= self.line.planned.count and not self.is_blocked and not self.too_young

    @property
    def too_young(self) -> list[Inspection]:
        """A stated age is for the check to judge: specimens may have been cast before the work was finished."""
        if self.due_on is None or self.line.planned.days != plans.CURING_DAYS:
            return []
        passed = [each for each in self.inspections if each.verdict == Verdict.PASS]
        return [each for each in passed if each.tested_on < self.due_on and "age_days" not in each.params]

    @property
    def needs_opening(self) -> bool:
        return sum(each.follows_id is None for each in self.inspections) < self.line.planned.count

    @property
    def awaits_readings(self) -> bool:
        return not self.is_done and all(each.verdict != Verdict.FAIL for each in self.inspections)


@dataclass(frozen=True)
class Standing:
    items: list[Item]
    blockers: list[Text]
    """Everything but the plan's own unfinished items."""

    @property
    def obstacles(self) -> list[Text]:
        undone = dict.fromkeys(item.line.check.title for item in self.items if not item.is_done)
        return self.blockers + ([Text("not passed yet: ", "尚未合格：") + listed(undone, 20)] if undone else [])


class Evidence:
    """All that bears on some lots and batches, loaded in a fixed number of queries."""

    def __init__(self, session: Session, lots: Sequence[Lot] = (), batches: Sequence[Batch] = ()) -> None:
        lot_ids, member_ids = [lot.id for lot in lots], {member.id for lot in lots for member in lot.members}
        batch_ids = {batch.id for batch in batches} | {batch.id for lot in lots for batch in lot.batches}
        self._lots_of: dict[int, list[int]] = defaultdict(list)
        for link in session.scalars(select(LotMember).where(LotMember.member_id.in_(member_ids))):
            self._lots_of[link.member_id].append(link.lot_id)
        chosen = or_(
            Inspection.lot_id.in_({lot_id for each in self._lots_of.values() for lot_id in each}),
            Inspection.member_id.in_(member_ids),
            Inspection.batch_id.in_(batch_ids),
        )
        self._by: dict[tuple[str, int | None], list[Inspection]] = defaultdict(list)
        for each in session.scalars(WITH_SUBJECT.where(chosen).order_by(Inspection.id)):
            for key in ("lot_id", "member_id", "batch_id", "follows_id"):
                self._by[key, getattr(each, key)].append(each)
        self.samples: dict[int, list[Sample]] = defaultdict(list)
        for sample in session.scalars(select(Sample).where(Sample.batch_id.in_(batch_ids)).order_by(Sample.id)):
            self.samples[sample.batch_id].append(sample)
        self.photos = documents_of(session, "lot", lot_ids)
        members = {member for lot in lots for member in lot.members}
        project_ids = {lot.project_id for lot in lots} | {batch.project_id for batch in batches}
        self._sheets = Sheets(session, project_ids, members)

    def is_satisfied(self, inspection: Inspection) -> bool:
        """It passed, or its failure was closed by a route that still holds, or a retest of it did."""
        if inspection.open_nonconformity or inspection.overtaken:
            return False
        closed = inspection.nonconformities[-1] if inspection.verdict == Verdict.FAIL else None
        follow_ups = self._by["follows_id", inspection.id]
        if closed and closed.route == "recheck":
            return not inspection.hold and not (inspection.next_step and self._sheets.lacks(inspection))
        if closed:
            return closed.route != "rejection" and any(map(self.is_satisfied, follow_ups))
        if inspection.verdict == Verdict.PASS and not inspection.hold:
            return True
        return inspection.may_be_followed and any(map(self.is_satisfied, follow_ups))

    def objection(self, inspection: Inspection) -> Text:
        """Why it stands in the way. One that is left unfinished does, or a bad start could just be abandoned."""
        if self.is_satisfied(inspection):
            return EMPTY
        if nonconformity := inspection.open_nonconformity:
            why = Text("nonconformity {number} is open", "不合格项 {number} 未关闭").format(
                number=nonconformity.reference
            )
        elif inspection.was_rejected or not (inspection.has_readings or inspection.overtaken):
            return EMPTY
        elif inspection.hold:
            why = Text(**inspection.hold)
        else:
            why = Text(**inspection.next_step) if inspection.next_step else Verdict(inspection.verdict).label
        return Text.of(f"{inspection.reference} ") + inspection.check.title + COLON + why

    def of_batch(self, batch: Batch) -> Standing:
        inspections = [each for each in self._by["batch_id", batch.id] if each.lot_id is None]
        samples = self.samples[batch.id]
        start = batch.project.local_day(samples[0].taken_at) if samples else batch.delivered_on
        tests = [each for each in inspections if _scope(each) != "compatibility"]
        items = [
            self._item(PlanLine(planned, [], batch), start, tests)
            for planned in plans.batch_plan(batch.product, Fraction(batch.quantity), batch.quantity_unit)
        ]
        blockers = [] if batch.certificate else [Text("the maker's certificate is missing", "缺少合格证编号")]
        if short := max([0, *(item.line.planned.count - len(samples) for item in items)]):
            blockers.append(Text(f"witnessed samples still due: {short}", f"还需见证取样 {short} 次"))
        # Specimens of it that failed in one lot put it in doubt for all.
        failed = [each for each in self._by["batch_id", batch.id] if each.lot_id and each.open_nonconformity]
        blockers += self._sheets.objections(inspections, [], is_decided=batch.decision is not None)
        return Standing(items, blockers + self._objections([*inspections, *failed]) + _too_young(items))

    def of_lot(self, lot: Lot) -> Standing:
        own = self._by["lot_id", lot.id]
        blockers = self._objections([*own, *self._elsewhere(lot)]) + self._material_blockers(lot)
        blockers += self._sheets.objections(self._bearing_on(lot), lot.members, is_decided=lot.decision is not None)
        blockers += self._sheets.inadequacies(lot.members)
        if lot.built_on is None:
            blockers.append(Text("the date of the work is missing", "未填写施工完成日期"))
        if plans.is_concealed(lot.method) and lot.covered_at is None:
            blockers.append(Text("its concealed work has not been approved", "隐蔽工程尚未验收"))
        if revised := [each.reference for each in own if each.is_outdated]:
            blockers.append(Text("the design was revised after ", "设计假定已在下列检验之后修订：") + listed(revised))
        items = [self._item(line, lot.built_on, own) for line in plan_of(lot)]
        if not items and not any(self.is_satisfied(each) for each in own if each.has_readings):
            blockers.append(Text("no inspection of it has passed", "尚无合格的检验"))
        return Standing(items, blockers + _too_young(items))

    def cover_obstacles(self, lot: Lot, standing: Standing) -> list[Text]:
        has_photo = any(photo.owner_id == lot.id for photo in self.photos)
        blockers = [] if has_photo else [Text("there is no photo of the concealed work", "缺少隐蔽工程照片")]
        items = [item for item in standing.items if item.line.planned.is_concealed]
        kinds = {item.line.planned.kind for item in items}
        blockers += self._objections(each for each in self._elsewhere(lot) if each.kind in kinds)
        concealed = [each for each in self._bearing_on(lot) if each.kind in kinds]
        blockers += self._sheets.objections(concealed, lot.members, is_decided=lot.covered_at is not None)
        return Standing(items, blockers).obstacles

    def _bearing_on(self, lot: Lot) -> list[Inspection]:
        """Every inspection whose sample stands for one of its members, wherever it was recorded."""
        found = [
            *self._by["lot_id", lot.id],
            *(each for member in lot.members for each in self._by["member_id", member.id]),
        ]
        found += [each for batch in lot.batches for each in self._by["batch_id", batch.id] if not each.lot_id]
        return [
            each for each in dict.fromkeys(found) if not each.lot or each.lot.decision != "rejected" or each.lot is lot
        ]

    def _elsewhere(self, lot: Lot) -> list[Inspection]:
        """What was found on its members counts against it, wherever it was recorded."""
        member_ids = [member.id for member in lot.members]
        found = [each for member_id in member_ids for each in self._by["member_id", member_id] if not each.lot_id]
        for lot_id in sorted({each for member_id in member_ids for each in self._lots_of[member_id]} - {lot.id}):
            found += [
                each
                for each in self._by["lot_id", lot_id]
                if (each.covers_lot or each.member_id in member_ids)
                and (each.open_nonconformity or (each.verdict == Verdict.RETEST and not each.is_in_decided_lot))
            ]
        return found

    def _item(self, line: PlanLine, start: date | None, inspections: Iterable[Inspection]) -> Item:
        own = [
            each
            for each in inspections
            if each.kind == line.planned.kind and line.covers(each.member_id, each.batch_id)
        ]
        satisfied = sum(self.is_satisfied(each) for each in own if each.follows_id is None)
        due_on = start + timedelta(line.planned.days) if start else None
        return Item(line, due_on, own, satisfied, bool(self._objections(own)))

    def _objections(self, inspections: Iterable[Inspection]) -> list[Text]:
        return list(filter(None, map(self.objection, inspections)))

    def _material_blockers(self, lot: Lot) -> list[Text]:
        blockers, used_on = [], lot.built_on or lot.project.today()
        for batch in lot.batches:
            reasons = []
            if batch.status != "released":
                reasons.append(Text("rejected", "已拒收") if batch.decision else Text("quarantined", "待检，尚未放行"))
            else:  # a test may have failed since
                reasons += self.of_batch(batch).obstacles
            if batch.is_expired_on(used_on):
                reasons.append(Text("expired on {day}", "已于 {day} 过期").format(day=batch.expires_on))
            if batch.delivered_on > used_on:
                reasons.append(Text("delivered after the work was done", "进场日期晚于施工完成日期"))
            blockers += [batch.title + COLON + reason for reason in reasons]
        graded = sorted({batch.product for batch in lot.batches if batch.product in _GRADED})
        for product in (*plans.PRODUCTS_USED.get(lot.method, ()), *graded):
            used = [batch for batch in lot.batches if batch.product == product]
            if not used:
                blockers.append(Text("it names no batch of: ", "未登记所用的材料批：") + PRODUCT.show(product))
            elif not all(any(_suits(batch, member) for batch in used) for member in lot.members) or not all(
                any(_suits(batch, member) for member in lot.members) for batch in used
            ):
                blockers.append(
                    PRODUCT.show(product) + Text(": the batches differ from the design", "：所用材料批与设计假定不符")
                )
        return blockers


def _too_young(items: Iterable[Item]) -> list[Text]:
    early = Text(
        "{reference} is dated before {day}, when it falls due: state the age at test, or correct the date",
        "{reference} 的检验日期早于到期日 {day}：请填写龄期或更正日期",
    )
    return [early.format(reference=each.reference, day=item.due_on) for item in items for each in item.too_young]


def _scope(inspection: Inspection) -> object:
    scope = [param for param in inspection.check.params if param.name == "scope"]
    return parse_stored(scope, inspection.params).get("scope")


def _suits(batch: Batch, member: Member) -> bool:
    """In what both state, such as a rope's grade."""
    design = member.design_values
    return all(
        _serves(batch.product, name, value, design[name])
        for name, value in batch.property_values.items()
        if design.get(name) is not None and value is not None
    )


def _serves(product: str, name: str, stated: object, designed: object) -> bool:
    if name == "layer_reinforced":  # ECC that passed for plain use also serves under a mesh
        return bool(designed or not stated)
    if name == "rope_mortar_grade":  # grade I meets every limit of grade II
        return stated in ("I", designed)
    if product in _GRADED and isinstance(stated, Fraction) and isinstance(designed, Fraction):
        return stated >= designed
    return isinstance(stated, bool) or stated == designed
