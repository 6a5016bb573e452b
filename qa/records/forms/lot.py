"""A lot's acceptance record (检验批质量验收记录)."""

from sqlalchemy.orm import Session

from qa.checks import plans
from qa.checks.result import Verdict
from qa.checks.text import COLON, SEMICOLON, Text
from qa.records import blocks
from qa.records.blocks import Block
from qa.records.forms import heads
from qa.records.forms.declaration import RecordForm
from qa.records.forms.grounds import failures_where, on_lots, uncorrected_records
from qa.records.forms.plan_table import FAILED, PASSED, RECHECKED, UNFINISHED, Judged, Line, plan_table
from qa.records.forms.progress import LOT_KIND
from qa.records.forms.steps import FOREMAN, QUALITY_INSPECTOR, SUPERVISING_ENGINEER
from qa.records.inspection_record import cited
from qa.site.as_built.sheets import is_rechecked
from qa.site.batches import Batch
from qa.site.inspections.tables import Nonconformity
from qa.site.lots.acceptance import accept_by_record, withdraw_acceptance
from qa.site.lots.tables import Lot
from qa.site.members import METHOD
from qa.site.projects import WORK_BASIS, Project
from qa.site.registers import BATCH_STATUS
from qa.site.standing import Evidence

_TITLE = Text("Lot acceptance record", "检验批质量验收记录")
_STEPS = (FOREMAN, QUALITY_INSPECTOR, SUPERVISING_ENGINEER)
_ALL_MET = Text(
    "Every dominant item passes, and the general items meet the standards.",
    "主控项目全部合格，一般项目满足规范规定要求。",
)
_MET_AFTER_TREATMENT = Text(
    "The nonconformities in the notes have been dealt with. Every other item passes.",
    "说明所列不合格项均已处理，其余项目检查合格。",
)


def _obstacles(session: Session, project: Project, lot_id: int, part: str) -> list[Text]:
    """A rejected lot is signed as rejected."""
    lot = session.get_one(Lot, lot_id)
    return [] if lot.decision == "rejected" else _outstanding(session, Evidence(session, [lot]), lot)


def _outstanding(session: Session, evidence: Evidence, lot: Lot) -> list[Text]:
    standing = evidence.of_lot(lot)
    items = [*standing.items, *(item for batch in lot.batches for item in evidence.of_batch(batch).items)]
    return standing.obstacles + Judged(session, items).doubts + uncorrected_records(session, lot)


def _snapshot(session: Session, project: Project, lot_id: int, part: str) -> Block:
    lot = session.get_one(Lot, lot_id)
    evidence = Evidence(session, [lot])
    standing = evidence.of_lot(lot)
    judged = Judged(session, standing.items)
    failures, obstacles = failures_where(session, on_lots([lot])), _outstanding(session, evidence, lot)
    dominant = [_material(evidence, batch, failures) for batch in lot.batches]
    dominant += [judged.line(item) for item in standing.items if item.line.planned.is_dominant]
    dominant += [_covering(lot)] if plans.is_concealed(lot.method) else []
    general = [judged.line(item) for item in standing.items if not item.line.planned.is_dominant]
    facts = (
        (Text("Storey", "楼层"), lot.storey),
        (Text("Members", "构件"), heads.members_of(lot)),
        (Text("Drawings", "施工图"), heads.drawings_of(lot.members)),
        (Text("Finished on", "施工完成日期"), str(lot.built_on or "")),
    )
    described = SEMICOLON.join(label + COLON + value for label, value in facts if value)
    body = [
        _head(lot, judged),
        plan_table([(Text("Dominant", "主控项目"), dominant), (Text("General", "一般项目"), general or [_NO_ITEM])]),
        blocks.remarks([described, *judged.notes(failures)]),
        *heads.outstanding(obstacles),
    ]
    verdict, checked, concluded = _conclusions(lot, obstacles, was_treated=bool(failures))
    return blocks.record(
        METHOD.show(lot.method) + Text(": lot acceptance record", _TITLE.zh),
        Text.of(lot.name),
        verdict,
        body,
        heads.closing(_STEPS, checked, concluded),
        subtitle=heads.GB_50300.format(letter="E"),
        is_demo=project.is_demo,
        inspections=judged.data,
    )


_NO_ITEM = Line((Text("None in its plan", "无"), "/", "/", "/", "/"), is_done=True)


def _head(lot: Lot, judged: Judged) -> Block:
    project = lot.project
    return heads.in_threes(
        [(heads.UNIT, project.name), (heads.DIVISION, lot.division), (heads.WORK_ITEM, METHOD.show(lot.method))],
        [*heads.stated(project, "contractor", "project_leader"), (heads.CAPACITY, heads.extent_of(lot))],
        [
            *heads.stated(project, "subcontractor", "subcontractor_leader"),
            (Text("Place of the lot", "检验批部位"), lot.name),
        ],
        [
            (WORK_BASIS.label, lot.work_basis or project.work_basis),
            (Text("Basis of acceptance", "验收依据"), cited(judged.standards)),
        ],
    )


def _conclusions(lot: Lot, obstacles: list[Text], *, was_treated: bool) -> tuple[Verdict, Text, Text]:
    """With the contractor's words, and the supervision's."""
    checked = heads.NOT_READY if obstacles else _MET_AFTER_TREATMENT if was_treated else _ALL_MET
    if lot.decision == "rejected":
        return Verdict.FAIL, checked, Text("Not accepted", "不予验收") + COLON + (lot.decision_note or "")
    if obstacles:
        return Verdict.INCOMPLETE, checked, heads.NOT_YET
    return Verdict.PASS, checked, heads.ACCEPTED


def _material(evidence: Evidence, batch: Batch, failures: list[Nonconformity]) -> Line:
    standing = evidence.of_batch(batch)
    due = sum(item.line.planned.count for item in standing.items)
    tests = [each for item in standing.items for each in item.inspections if each.has_readings]
    is_done = batch.status == "released" and not standing.obstacles
    found = [
        Text("Certificate ", "合格证 ")
        + (batch.certificate or "—")
        + Text(", ", "，")
        + BATCH_STATUS.show(batch.status),
        *(Verdict(each.verdict).label + Text(" ({n})", "（{n}）").format(n=each.reference) for each in tests),
    ]
    made = sum(each.follows_id is None for each in tests)
    failed = [each.inspection for each in failures if each.inspection.batch is batch and not each.inspection.lot_id]
    accepted = RECHECKED if any(map(is_rechecked, failed)) else PASSED
    cells = (
        batch.title,
        Text("A certificate, and witnessed samples that pass", "有出厂合格证，见证取样复验合格")
        if due
        else Text("A certificate", "有出厂合格证"),
        Text(f"{due} / {made}", f"{due} / {made} 批") if due else "/",
        SEMICOLON.join(found),
        accepted if is_done else FAILED if batch.decision == "rejected" else UNFINISHED,
    )
    return Line(cells, is_done)


def _covering(lot: Lot) -> Line:
    found = Text("Not approved yet", "尚未验收")
    if lot.covered_at and lot.covered_by:
        found = Text("Approved by {name}, {day}", "{day} 经{name}验收").format(
            name=lot.covered_by.full_name, day=lot.project.local_day(lot.covered_at)
        )
    required = Text("Approved before it is covered", "隐蔽前验收合格")
    outcome = PASSED if lot.covered_at else UNFINISHED
    return Line((Text("Concealed work", "隐蔽工程"), required, "/", found, outcome), bool(lot.covered_at))


LOT_ACCEPTANCE = RecordForm(
    kind=LOT_KIND,
    title=_TITLE,
    subject="lot",
    steps=_STEPS,
    parts=lambda session, project, lot_id: {"": _TITLE},
    snapshot=_snapshot,
    obstacles=_obstacles,
    on_signed=accept_by_record,
    on_reopened=withdraw_acceptance,
)
FORMS = (LOT_ACCEPTANCE,)
