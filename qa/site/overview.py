"""A project at a glance: what awaits this user, what failed, what is due, and how far the work has got."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks import plans
from qa.checks.result import Verdict
from qa.checks.text import EMPTY, Text, listed
from qa.site.access import Permission, Rights, require
from qa.site.accounts import User
from qa.site.batches import Batch
from qa.site.database import Database
from qa.site.imports.viewing import awaiting_withdrawals
from qa.site.inspections.tables import WITH_SUBJECT, Inspection, Nonconformity, VoidRequest
from qa.site.instruments import Instrument
from qa.site.lots.tables import Lot, LotMember
from qa.site.members import Member
from qa.site.projects import Project
from qa.site.registers import REGISTERS
from qa.site.release import release_obstacles
from qa.site.standing import WITH_CONTENTS, Evidence, Standing

CALIBRATION_NOTICE = timedelta(days=30)
ROPES_NOTICE = 200


@dataclass(frozen=True)
class Task:
    """Something to do, on the page of the row `id` of the register `page`, or on the project's."""

    page: str
    id: int
    title: Text
    detail: Text = EMPTY
    due_on: date | None = None


@dataclass(frozen=True)
class LotProgress:
    lot: Lot
    standing: Standing

    @property
    def is_accepted(self) -> bool:
        """And nothing has come to light since."""
        return self.lot.decision == "accepted" and not self.standing.obstacles


@dataclass
class Part:
    """A storey, a 分项 or a 分部. A rejected lot does not count, but its members then want a new one."""

    lots: list[LotProgress] = field(default_factory=list)
    members_without_lot: int = 0

    @property
    def accepted(self) -> int:
        return sum(each.is_accepted for each in self.lots)

    @property
    def is_accepted(self) -> bool:
        return 0 < self.accepted == len(self.lots) and not self.members_without_lot


@dataclass
class Overview:
    project: Project
    rights: Rights
    awaiting: list[Task] = field(default_factory=list)
    failed: list[Task] = field(default_factory=list)
    due: list[Task] = field(default_factory=list)
    storeys: dict[str, Part] = field(default_factory=dict)
    divisions: dict[str, dict[str, Part]] = field(default_factory=dict)
    """By 分部, and then by method, which is its 分项."""

    @property
    def overdue(self) -> list[Task]:
        return [task for task in self.due if task.due_on and task.due_on < self.project.today()]

    @property
    def upcoming(self) -> list[Task]:
        return [task for task in self.due if not task.due_on or task.due_on >= self.project.today()]

    def division(self, name: str) -> Part:
        parts = self.divisions[name].values()
        return Part([lot for part in parts for lot in part.lots], sum(part.members_without_lot for part in parts))


def overview(database: Database, user: User, project_id: int) -> Overview:
    with database.read() as session:
        rights = require(session, user, project_id, Permission.VIEW)
        seen = Overview(session.get_one(Project, project_id), rights)
        lots = session.scalars(
            select(Lot)
            .filter_by(project_id=project_id)
            .where(Lot.decision.is_distinct_from("rejected"))
            .options(*WITH_CONTENTS)
            .order_by(Lot.id)
        ).all()
        batches = session.scalars(
            select(Batch).filter_by(project_id=project_id, decision=None).order_by(Batch.id)
        ).all()
        evidence = Evidence(session, lots, batches)
        progress = [LotProgress(lot, evidence.of_lot(lot)) for lot in lots]
        _note_failures(session, seen)
        _note_batches(seen, evidence, batches)
        for each in progress:
            _note_lot(seen, evidence, each)
        seen.due += [*_loose_ends(session, project_id), *_calibrations(session, seen.project)]
        _roll_up(session, seen, progress)
    if due_on := seen.project.periodic_due_on:
        title = Text("First periodic inspection", "首次定期检查")
        seen.due.append(Task("project", project_id, title, Text.of("GB 50702-2011 3.1.8"), due_on))
    seen.due.sort(key=lambda task: task.due_on or date.max)
    return seen


def _note_failures(session: Session, seen: Overview) -> None:
    project_id = seen.project.id
    failures = REGISTERS["nonconformities"].rows.where(
        Nonconformity.project_id == project_id, Nonconformity.route.is_(None)
    )
    open_ones = session.scalars(failures.order_by(Nonconformity.id)).all()
    passed = select(Inspection.follows_id, Inspection.hold).filter_by(verdict=Verdict.PASS.value)
    passed = passed.where(Inspection.follows_id.in_([each.inspection_id for each in open_ones]))
    repaired = {original_id for original_id, hold in session.execute(passed) if not hold}
    for each in open_ones:
        title = Text.of(f"{each.reference} · ") + _named(each.inspection)
        seen.failed.append(Task("nonconformities", each.id, title, Text(**each.found)))
        if seen.rights.allow(Permission.SUPERVISE) and (
            each.inspection_id in repaired or (each.inspection.verdict == Verdict.PASS and not each.inspection.hold)
        ):
            seen.awaiting.append(
                Task("nonconformities", each.id, title, Text("It has passed again: close it", "重新检验已合格，待关闭"))
            )
    if seen.rights.allow(Permission.SUPERVISE):
        asked = select(VoidRequest.inspection_id).filter_by(project_id=project_id, decision=None)
        for inspection in session.scalars(WITH_SUBJECT.where(Inspection.id.in_(asked))):
            detail = Text("A voiding that would end its failure", "作废读数将改变不合格结论，待审批")
            seen.awaiting.append(Task("inspections", inspection.id, _named(inspection), detail))
        for asked_back in awaiting_withdrawals(session, project_id):
            title = Text("The withdrawal of an import", "撤销导入申请")
            seen.awaiting.append(Task("imports", asked_back.import_id, title, Text.of(asked_back.reason)))
    if seen.rights.allow(Permission.RECHECK):
        undesigned = select(Member).filter_by(project_id=project_id).where(~Member.revisions.any())
        for member in session.scalars(undesigned.order_by(Member.id)):
            detail = Text("Its design assumptions are missing", "待填写设计假定")
            seen.awaiting += (
                [Task("members", member.id, Text.of(member.name), detail)] if member.assumption_fields else []
            )


def _note_batches(seen: Overview, evidence: Evidence, batches: Sequence[Batch]) -> None:
    for batch in batches:
        standing = evidence.of_batch(batch)
        obstacles = release_obstacles(batch, standing)
        if not obstacles and seen.rights.allow(Permission.SUPERVISE):
            seen.awaiting.append(Task("batches", batch.id, batch.title, Text("Ready for release", "检验合格，待放行")))
        tests = list(_due_items("batches", batch.id, batch.title, standing))
        seen.due += tests or [Task("batches", batch.id, batch.title, why) for why in obstacles[:1]]


def _note_lot(seen: Overview, evidence: Evidence, progress: LotProgress) -> None:
    lot, standing, name = progress.lot, progress.standing, Text.of(progress.lot.name)
    if lot.decision:
        seen.failed += [
            Task("lots", lot.id, name, Text("Accepted, but now: ", "已验收，但现在：") + why)
            for why in standing.obstacles[:1]
        ]
        return
    seen.due += _due_items("lots", lot.id, name, standing)
    if seen.rights.allow(Permission.SUPERVISE):
        if not standing.obstacles:
            seen.awaiting.append(Task("lots", lot.id, name, Text("Ready for acceptance", "各项合格，待验收")))
        elif plans.is_concealed(lot.method) and not lot.covered_at and not evidence.cover_obstacles(lot, standing):
            seen.awaiting.append(Task("lots", lot.id, name, Text("Concealed work to approve", "隐蔽工程待验收")))


def _due_items(page: str, row_id: int, name: Text, standing: Standing) -> Iterator[Task]:
    """Those of one day together."""
    by_day: dict[date | None, dict[Text, None]] = {}
    for item in standing.items:
        if item.awaits_readings:
            retest = any(each.verdict == Verdict.RETEST for each in item.inspections)
            title = item.line.check.title + (Text(" (retest)", "（需复验）") if retest else EMPTY)
            by_day.setdefault(item.due_on, {})[title] = None
    return (Task(page, row_id, name, listed(titles), day) for day, titles in by_day.items())


def _loose_ends(session: Session, project_id: int) -> Iterator[Task]:
    """Unfinished inspections that no plan shows."""
    followed = select(Inspection.follows_id).where(
        Inspection.project_id == project_id, Inspection.follows_id.is_not(None)
    )
    unfinished = WITH_SUBJECT.filter_by(project_id=project_id, lot_id=None, batch_id=None).where(
        Inspection.verdict.in_([Verdict.RETEST.value, Verdict.INCOMPLETE.value]), Inspection.id.not_in(followed)
    )
    for each in session.scalars(unfinished.order_by(Inspection.id.desc()).limit(50)):
        yield Task("inspections", each.id, _named(each), Text(**each.next_step) if each.next_step else EMPTY)


def _calibrations(session: Session, project: Project) -> Iterator[Task]:
    today = project.today()
    for instrument in session.scalars(select(Instrument).filter_by(project_id=project.id).order_by(Instrument.id)):
        title, ropes, until = Text.of(instrument.title), instrument.ropes_since_calibration, instrument.valid_until
        if until is None or until <= today + CALIBRATION_NOTICE:
            yield Task("instruments", instrument.id, title, Text("Calibration", "检定（校准）"), until or today)
        elif ropes >= Instrument.MOST_ROPES - ROPES_NOTICE:
            detail = Text(f"Calibration: {ropes} ropes since the last", f"标定：上次标定后已张拉 {ropes} 根")
            yield Task("instruments", instrument.id, title, detail, today if instrument.is_used_up else None)


def _roll_up(session: Session, seen: Overview, progress: Sequence[LotProgress]) -> None:
    for each in progress:
        seen.storeys.setdefault(each.lot.storey or "", Part()).lots.append(each)
        seen.divisions.setdefault(each.lot.division, {}).setdefault(each.lot.method, Part()).lots.append(each)
    placed = (
        select(LotMember.member_id)
        .join(Lot)
        .where(Lot.project_id == seen.project.id, Lot.decision.is_distinct_from("rejected"))
    )
    unplaced = (
        select(Member.storey, Member.method).filter_by(project_id=seen.project.id).where(Member.id.not_in(placed))
    )
    for storey, method in session.execute(unplaced.order_by(Member.id)):
        seen.storeys.setdefault(storey or "", Part()).members_without_lot += 1
        # Its division is not known yet, so it holds back each that has its method, or else every one.
        holding = [methods for methods in seen.divisions.values() if method in methods]
        for methods in holding or seen.divisions.values():
            methods.setdefault(method, Part()).members_without_lot += 1


def _named(inspection: Inspection) -> Text:
    return Text.of(" · ").join(filter(None, (inspection.check.title, inspection.subject)))
