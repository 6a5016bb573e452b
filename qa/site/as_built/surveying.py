"""What has been measured on members, and their calculations judged with it. Worked out afresh each time."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from sqlalchemy import or_, select
from sqlalchemy.orm import Session, selectinload

from qa.checks.as_built import serving
from qa.checks.as_built.agreeing import disagreement
from qa.checks.as_built.comparing import Built, Comparison, Inputs, Measurement, compare
from qa.checks.as_built.links import LINKS
from qa.checks.as_built.measures import MEASURES, SUBSTRATE
from qa.checks.as_built.sources import Inspected
from qa.checks.errors import InputError
from qa.checks.fields import parse_stored
from qa.checks.result import Result, Verdict
from qa.checks.text import EMPTY, Text, identity
from qa.site.as_built.tables import Calculation
from qa.site.inspections.tables import JUDGING_ORDER, WITH_SUBJECT, Inspection, Reading, Void
from qa.site.lots.planning import PlanLine, plan_of
from qa.site.lots.tables import Lot, LotMember
from qa.site.members import Member
from qa.statistics.rounding import plain

_WITH_CONTENTS = select(Lot).options(selectinload(Lot.members), selectinload(Lot.batches))
DIRECTIONS = {"transverse": Text("transverse", "横向"), "longitudinal": Text("longitudinal", "纵向")}


@dataclass(frozen=True)
class Compared:
    calculation: Calculation
    comparison: Comparison
    members: Sequence[Member | None]
    """Its member, or that of each segment."""

    @property
    def subject(self) -> Text:
        if self.calculation.member_id and self.members[0]:
            return Text.of(self.members[0].name)
        return Text.of(f"{self.calculation.storey} · ") + DIRECTIONS[self.calculation.direction or ""]

    @property
    def title(self) -> Text:
        return self.subject + " · " + self.calculation.check.title


def lacking(result: Result) -> list[Text]:
    """What a result needs before it is whole. Repairs that a failure asks for are not among them."""
    unfinished = (each for each in result.findings if each.force == "shall" and each.outcome is not Verdict.FAIL)
    return [each.todo for each in unfinished if each.todo]


class Survey:
    """Of some members and their storeys, in a fixed number of queries, and one where nothing is calculated."""

    def __init__(self, session: Session, members: Collection[Member]) -> None:
        self._session, self._asked = session, list(members)
        self._plans: dict[int, list[PlanLine]] = {}
        self._inspected: dict[int, Inspected | None] = {}
        self._built: dict[int, Built] = {}
        self._compared: dict[int, Compared] = {}

    @cached_property
    def revisions(self) -> Sequence[Calculation]:
        chosen = select(Calculation).where(
            or_(
                Calculation.member_id.in_([each.id for each in self._asked]),
                Calculation.project_id.in_({each.project_id for each in self._asked})
                & Calculation.storey.in_({each.storey for each in self._asked if each.storey}),
            )
        )
        return self._session.scalars(chosen.order_by(Calculation.id)).all()

    @cached_property
    def calculations(self) -> list[Calculation]:
        """The last revision of each, withdrawn or not."""
        return list({each.key: each for each in self.revisions}.values())

    def superseded(self, member: Member) -> list[Calculation]:
        """The earlier revisions that bore on it."""
        earlier = set(self.revisions) - set(self.calculations)
        return [each for each in earlier if member in self._members_in(each)]

    def of_member(self, member: Member) -> list[Compared]:
        """Its own calculations, then those of its storey in which it is a segment."""
        return [self.compared(each) for each in self._bearing_on.get(member.id, ())]

    def compared(self, calculation: Calculation) -> Compared:
        if calculation.id not in self._compared:
            members = self._members_in(calculation)
            built = [self.built(each) if each else None for each in members]
            own = built[0] if calculation.member_id else None
            member = members[0] if own else None
            stated = serving.stated_by_design(calculation.check, member.method, member.design_values) if member else {}
            inputs = Inputs(calculation.params | stated, () if own else _as_designed(calculation, built))
            inputs = replace(inputs, disagreement=_disagreement(calculation, inputs, members))
            comparison = compare(calculation.check, inputs, LINKS.get(calculation.kind, ()), own, () if own else built)
            self._compared[calculation.id] = Compared(calculation, comparison, members)
        return self._compared[calculation.id]

    def built(self, member: Member) -> Built:
        if member.id not in self._built:
            worst: dict[str, Measurement] = {}
            design = member.design_values
            for inspection in self.inspections_of(member):
                found = self.inspected(inspection)
                for measure in (each for each in MEASURES if inspection.kind in each.sources):
                    value = measure.sources[inspection.kind].read(replace(found, design=design)) if found else None
                    known = worst.get(measure.name)
                    if found and value is not None and (not known or measure.worst(known.value, value) != known.value):
                        is_final = not inspection.hold and not lacking(found.result)
                        worst[measure.name] = Measurement(value, inspection.id, inspection.reference, is_final)
            self._built[member.id] = Built(member.id, member.name, design, worst)
        return self._built[member.id]

    def assumptions(self, member: Member) -> dict[str, object]:
        """Its design's, with the old member's strengths lowered to any that an inspection found."""
        built = self.built(member)
        return member.assumptions | {
            name: plain(found.value)
            for name, measure in SUBSTRATE.items()
            if name in built.design and (found := built.measurements.get(measure.name))
            if built.design[name] is None or found.value < built.design[name]
        }

    def inspections_of(self, member: Member) -> list[Inspection]:
        """Those that measure something and still describe it. Work that was rejected and done again is gone."""
        lots = [lot for lot in self._lots if member in lot.members]
        standing = [lot for lot in lots if lot.decision != "rejected"]
        found = [each for each in self._inspections["member_id", member.id] if each.lot is None or each.lot not in lots]
        for lot in standing or lots:
            found += [each for each in self._inspections["lot_id", lot.id] if member in self._covered(each, lot)]
            found += [each for batch in lot.batches for each in self._inspections["batch_id", batch.id] if not each.lot]
        kept = (each for each in found if not (standing and each.was_rejected) and not self._is_replaced(each))
        return sorted(set(kept), key=lambda each: each.id)

    def inspected(self, inspection: Inspection) -> Inspected | None:
        """None where its stored inputs can no longer be read."""
        if inspection.id not in self._inspected:
            self._inspected[inspection.id] = inspected(inspection, self._readings[inspection.id])
        return self._inspected[inspection.id]

    def _covered(self, inspection: Inspection, lot: Lot) -> list[Member]:
        if lot.id not in self._plans:
            self._plans[lot.id] = plan_of(lot)
        return _covered_in(lot, self._plans[lot.id], inspection)

    def _is_replaced(self, inspection: Inspection) -> bool:
        """By the re-inspection that closed its failure, or by a whole retest of a test that did not count."""
        follow_ups = self._inspections["follows_id", inspection.id]
        if inspection.open_nonconformity or not follow_ups:
            return False
        if inspection.verdict == Verdict.FAIL:
            return inspection.nonconformities[-1].route in ("rework", "lab")
        return inspection.may_be_followed and any(not each.next_step and not each.hold for each in follow_ups)

    def _members_in(self, calculation: Calculation) -> list[Member | None]:
        if calculation.member_id:
            return [self._members[calculation.member_id]]
        named = {identity(each.name): each for each in self._members.values() if each.storey == calculation.storey}
        return [named.get(identity(str(each.get(serving.SEGMENT_NAME, "")))) for each in calculation.segments]

    @cached_property
    def _bearing_on(self) -> dict[int, list[Calculation]]:
        found: dict[int, list[Calculation]] = defaultdict(list)
        for each in sorted(self.calculations, key=lambda each: each.member_id is None):
            for member in dict.fromkeys(() if each.withdrawn_for else filter(None, self._members_in(each))):
                found[member.id].append(each)
        return found

    @cached_property
    def _members(self) -> dict[int, Member]:
        """With the rest of each storey that has an index."""
        members = list(self._asked)
        if storeys := {each.storey for each in self.calculations if each.storey}:
            chosen = select(Member).filter_by(project_id=members[0].project_id).where(Member.storey.in_(storeys))
            members += self._session.scalars(chosen)
        return {each.id: each for each in members}

    @cached_property
    def _lots(self) -> Sequence[Lot]:
        holding = select(LotMember.lot_id).where(LotMember.member_id.in_(self._members))
        return self._session.scalars(_WITH_CONTENTS.where(Lot.id.in_(holding))).all()

    @cached_property
    def _inspections(self) -> dict[tuple[str, int | None], list[Inspection]]:
        chosen = WITH_SUBJECT.where(
            # Not the bare column, or SQLite would start from the index on kinds, which spans every project.
            Inspection.kind.concat("").in_({kind for each in MEASURES for kind in each.sources}),
            or_(
                Inspection.lot_id.in_([lot.id for lot in self._lots]),
                Inspection.member_id.in_(self._members),
                Inspection.batch_id.in_({batch.id for lot in self._lots for batch in lot.batches}),
            ),
        )
        by: dict[tuple[str, int | None], list[Inspection]] = defaultdict(list)
        for each in self._session.scalars(chosen):
            for key in ("lot_id", "member_id", "batch_id", "follows_id"):
                by[key, getattr(each, key)].append(each)
        return by

    @cached_property
    def _readings(self) -> dict[int, list[dict[str, object]]]:
        return readings_of(self._session, {each.id for found in self._inspections.values() for each in found})


def _as_designed(calculation: Calculation, walls: Sequence[Built | None]) -> list[dict[str, object]]:
    """A storey's segments. A member's design may have been revised since they were stated."""
    return [
        each | serving.beyond_design(parse_stored(calculation.check.columns, each), wall.design if wall else {})
        for each, wall in zip(calculation.segments, walls, strict=True)
    ]


def _disagreement(calculation: Calculation, inputs: Inputs, members: Sequence[Member | None]) -> Text:
    check = calculation.check
    with suppress(InputError):  # the results say why
        parsed = [check.parse_params(inputs.params)] if calculation.member_id else check.parse_readings(inputs.segments)
        for member, values in zip(members, parsed, strict=True):
            if member and (error := disagreement(check, values, member.method, member.design_values)):
                return Text.of(f"{member.name} · ") + error.message
    return EMPTY


def readings_of(session: Session, inspection_ids: Collection[int]) -> dict[int, list[dict[str, object]]]:
    """Those that count, in order of judging."""
    chosen = select(Reading.inspection_id, Reading.values).outerjoin(Void).where(Void.reading_id.is_(None))
    chosen = chosen.where(Reading.inspection_id.in_(inspection_ids)).order_by(*JUDGING_ORDER)
    found: dict[int, list[dict[str, object]]] = defaultdict(list)
    for inspection_id, values in session.execute(chosen):
        found[inspection_id].append(values)
    return found


def inspected(inspection: Inspection, readings: Sequence[dict[str, object]]) -> Inspected | None:
    check = inspection.check
    try:
        params, parsed = check.parse_params(inspection.params), check.parse_readings(readings)
        return Inspected(params, parsed, check.judge(params, parsed).result(check.kind))
    except InputError:
        return None


def affected_members(session: Session, inspection: Inspection) -> list[Member]:
    """All that its sample stands for: its line of the lot's plan, or every member that its batch went into."""
    if inspection.lot:
        return _covered_in(inspection.lot, plan_of(inspection.lot), inspection)
    if inspection.member:
        return [inspection.member]
    using = _WITH_CONTENTS.where(Lot.batches.any(id=inspection.batch_id), Lot.decision.is_distinct_from("rejected"))
    lots = session.scalars(using.order_by(Lot.id)) if inspection.batch_id else ()
    return list(dict.fromkeys(member for lot in lots for member in lot.members))


def _covered_in(lot: Lot, plan: Sequence[PlanLine], inspection: Inspection) -> list[Member]:
    if inspection.member is None:
        return list(lot.members)
    lines = (each for each in plan if each.planned.kind == inspection.kind and each.covers(inspection.member_id, None))
    return next((line.members for line in lines), [inspection.member])
