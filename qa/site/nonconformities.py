"""Closing a nonconformity. A failed result opens one by itself, and nothing deletes it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sqlalchemy import func, or_, select
from sqlalchemy.orm import Session, joinedload
from sqlalchemy.orm.attributes import set_committed_value

from qa.checks.declaration import Typed
from qa.checks.fields import Choice, Label, Option, parse_values
from qa.checks.result import Verdict
from qa.checks.text import Text
from qa.site.access import Permission, Rights, load_to_change, load_to_view, require
from qa.site.accounts import User
from qa.site.as_built import rechecks
from qa.site.audit import action
from qa.site.database import Database
from qa.site.inspections.tables import SUBJECT_OPTIONS, WITH_SUBJECT, Inspection, Nonconformity, Reading, with_subject
from qa.site.lots.tables import Lot, LotMember
from qa.site.members import Member
from qa.site.tables import now

ROUTE = Choice(
    "route",
    Text("Route", "处理方式"),
    (
        Option("rework", Text("Rework and re-inspection", "返工返修后重新检验")),
        Option("lab", Text("A qualified lab's test", "有资质的检测机构检测")),
        Option("recheck", Text("The designer's re-check", "设计单位核算认可")),
        Option("rejection", Text("Rejection", "拒收（退场或不予验收）")),
    ),
    required=True,
)
REFERENCE = Label(
    "document",
    Text("Report or calculation", "报告或核算书"),
    hint=Text("The lab's name and report number, or the calculation's number", "检测机构及报告编号，或设计核算书编号"),
)
CLOSING_FIELDS = (ROUTE, REFERENCE, Label("note", Text("What was done", "处理情况"), required=True, longest=500))


@dataclass(frozen=True)
class NonconformityView:
    nonconformity: Nonconformity
    rights: Rights
    inspection: Inspection
    follow_ups: Sequence[Inspection]
    stale_ids: Collection[int] = ()
    assessment: rechecks.Assessment | None = None

    @property
    def passes(self) -> list[Inspection]:
        return _passes(self.inspection, self.follow_ups, self.stale_ids)

    @property
    def routes(self) -> list[Option]:
        """Those that this user may close it by."""
        return [option for option in ROUTE.options if self.rights.allow(_permission(option.value))]


def view_nonconformity(database: Database, user: User, nonconformity_id: int) -> NonconformityView:
    with database.read() as session:
        nonconformity, rights = load_to_view(session, user, Nonconformity, nonconformity_id)
        inspection, follow_ups = _inspections(session, nonconformity)
        set_committed_value(nonconformity, "inspection", inspection)
        stale_ids = _stale_ids(session, nonconformity, follow_ups)
        assessment = rechecks.assess(session, nonconformity)
        return NonconformityView(nonconformity, rights, inspection, follow_ups, stale_ids, assessment)


def open_against_member(database: Database, user: User, member_id: int) -> list[Nonconformity]:
    """Of its own inspections, and of those whose sample stands for a whole lot that it is in."""
    with database.read() as session:
        load_to_view(session, user, Member, member_id)
        lots = select(LotMember.lot_id).filter_by(member_id=member_id)
        near = select(Inspection.id).where(or_(Inspection.member_id == member_id, Inspection.lot_id.in_(lots)))
        chosen = select(Nonconformity).where(Nonconformity.inspection_id.in_(near)).filter_by(route=None)
        chosen = chosen.options(joinedload(Nonconformity.inspection).options(*SUBJECT_OPTIONS))
        found = session.scalars(chosen.order_by(Nonconformity.id)).unique()
        return [each for each in found if each.inspection.covers_lot or each.inspection.member_id in (None, member_id)]


def close_nonconformity(database: Database, user: User, nonconformity_id: int, typed: Typed) -> None:
    """Rework and a lab's test rest on the latest re-inspection that passed.

    A re-check only prepares its calculation sheet here, and closes with the designer's signature on that.
    """
    with action(database, "nonconformity.close", user.id) as act:
        nonconformity = load_to_change(act, user, Nonconformity, nonconformity_id, Permission.CLOSE)
        values = parse_values(CLOSING_FIELDS, typed)
        route = values["route"]
        require(act.session, user, nonconformity.project_id, _permission(route))
        assessment = rechecks.pending(act.session, nonconformity)
        if route in ("lab", "recheck") and not values["document"]:
            raise REFERENCE.refuse(Text("this route needs it", "该处理方式须填写此项"))
        inspection, follow_ups = _inspections(act.session, nonconformity)
        if route == "rejection":
            _reject_subject(act.session, user, inspection, values["note"])
        elif route == "recheck":
            rechecks.add_outside(act.session, user, assessment, {name: values[name] for name in ("document", "note")})
            return
        elif passes := _passes(inspection, follow_ups, _stale_ids(act.session, nonconformity, follow_ups)):
            nonconformity.evidence_id = passes[-1].id
        else:
            raise ROUTE.refuse(
                Text("this route needs a re-inspection that has passed", "该处理方式须先有合格的重新检验")
            )
        nonconformity.route, nonconformity.document, nonconformity.note = route, values["document"], values["note"]
        nonconformity.closed_by_id, nonconformity.closed_at = user.id, now()


def _permission(route: str) -> Permission:
    return Permission.RECHECK if route == "recheck" else Permission.SUPERVISE


def _inspections(session: Session, nonconformity: Nonconformity) -> tuple[Inspection, list[Inspection]]:
    """The failed one, and its re-inspections and theirs."""
    chain = [with_subject(session, nonconformity.inspection_id)]
    for each in chain:
        chain += session.scalars(WITH_SUBJECT.where(Inspection.follows_id == each.id))
    return chain[0], sorted(chain[1:], key=lambda each: each.id)


def _stale_ids(session: Session, nonconformity: Nonconformity, follow_ups: Sequence[Inspection]) -> list[int]:
    """Re-inspections that ended before the readings that failed, and so cannot show their repair."""
    failed_at = session.scalar(
        select(func.max(Reading.recorded_at)).where(
            Reading.inspection_id == nonconformity.inspection_id, Reading.recorded_at <= nonconformity.opened_at
        )
    )
    ended = select(Reading.inspection_id, func.max(Reading.recorded_at)).group_by(Reading.inspection_id)
    found = session.execute(ended.where(Reading.inspection_id.in_([each.id for each in follow_ups])))
    return [inspection_id for inspection_id, ended_at in found if failed_at and ended_at < failed_at]


def _passes(inspection: Inspection, follow_ups: Sequence[Inspection], stale_ids: Collection[int]) -> list[Inspection]:
    """The inspection itself is among them once it passes, as after a rope is tensioned again."""
    passed = [each for each in follow_ups if not each.open_nonconformity and each.id not in stale_ids]
    return [each for each in (*passed, inspection) if each.verdict == Verdict.PASS and not each.hold]


def _reject_subject(session: Session, user: User, inspection: Inspection, note: str) -> None:
    if inspection.batch and not inspection.lot:
        if inspection.batch.decision != "rejected":
            inspection.batch.decide(user, "rejected", note)
        return
    holding = select(LotMember.lot_id).filter_by(member_id=inspection.member_id)
    chosen = Lot.id == inspection.lot_id if inspection.lot else Lot.id.in_(holding)
    for lot in session.scalars(select(Lot).where(chosen, or_(Lot.decision.is_(None), Lot.decision != "rejected"))):
        lot.decide(user, "rejected", note)
