"""The inspection report, and the tensioning log that takes its place for ropes."""

from dataclasses import replace

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.result import Verdict
from qa.checks.text import Text
from qa.records import blocks
from qa.records.blocks import Block
from qa.records.forms.declaration import RecordForm, Step
from qa.records.forms.steps import RECORDERS, SUPERVISING_ENGINEER, TECHNICAL_LEADER
from qa.records.inspection_record import DECISION_RULE, SIGNATORIES, cited, inspection_snapshot, report_snapshot
from qa.records.stored import full_content, readings_data
from qa.site.access import Rights
from qa.site.calibration import TENSIONING
from qa.site.inspections.judging import all_readings, judge
from qa.site.inspections.tables import Amendment, Inspection, Upload
from qa.site.inspections.viewing import InspectionView
from qa.site.projects import Project
from qa.site.standing import Evidence

_LOG_TITLE = Text("Rope tensioning log", "预应力高强钢丝绳张拉记录")
_LOG_STEPS = (Step(Text("Recorded by", "记录人"), RECORDERS), TECHNICAL_LEADER, SUPERVISING_ENGINEER)


def _view(session: Session, inspection_id: int) -> InspectionView:
    """Without its later retests, which are no part of what was signed."""
    inspection = session.get_one(Inspection, inspection_id)
    readings = all_readings(session, inspection)
    return InspectionView(
        inspection=inspection,
        rights=Rights(frozenset()),
        readings=readings,
        uploads=session.scalars(select(Upload).filter_by(inspection_id=inspection_id).order_by(Upload.id)).all(),
        amendments=session.scalars(
            select(Amendment).filter_by(inspection_id=inspection_id).order_by(Amendment.id)
        ).all(),
        result=judge(inspection, readings),
        void_requests=(),
        original=session.get(Inspection, inspection.follows_id) if inspection.follows_id else None,
        follow_ups=(),
    )


def _snapshot(session: Session, project: Project, inspection_id: int, part: str) -> Block:
    view = _view(session, inspection_id)
    content = full_content(session, view)
    # How a nonconformity was closed comes later, and has a report of its own.
    opened = [Text("Nonconformity ", "不合格项 ") + each.reference for each in view.inspection.nonconformities]
    retest = [Text("A retest of ", "本次为复验，原检验：") + view.original.reference] if view.original else []
    remarks = [each for each in content.remarks if each not in view.history_notes]
    content = replace(content, remarks=[*remarks, *retest, *opened])
    readings = readings_data(view.readings)
    if view.inspection.kind != TENSIONING:
        return report_snapshot(content, readings=readings)
    head = content.head
    boxes = blocks.boxes(
        [(Text("Project", "工程名称"), head.project)],
        [(Text("Member", "构件及部位"), head.subject)],
        *blocks.in_twos(
            [
                (Text("Contractor", "施工单位"), head.contractor),
                (Text("Supervision", "监理单位"), head.supervision_firm),
                (Text("Inspection", "检验编号"), head.number),
                (Text("Tensioned on", "张拉日期"), head.tested_on),
                (Text("Witness", "旁站（见证）人"), head.witness),
                *head.more,
                (Text("Rope batches", "钢丝绳批号"), _rope_batches(view.inspection)),
            ]
        ),
        [(Text("Dynamometer", "拉力计及标定"), head.instrument)],
        [(Text("Standards", "检验依据"), cited(content.result.standards))],
        [(Text("Decision rule", "判定规则"), DECISION_RULE)],
    )
    return inspection_snapshot(content, _LOG_TITLE, boxes, [step.title for step in _LOG_STEPS], readings=readings)


def _rope_batches(inspection: Inspection) -> str:
    return ", ".join(
        each.number for each in (inspection.lot.batches if inspection.lot else ()) if each.product == "rope"
    )


def _obstacles(session: Session, project: Project, inspection_id: int, part: str) -> list[Text]:
    """A failure and a call for a retest can be signed as such. What is unfinished or in doubt cannot."""
    inspection = session.get_one(Inspection, inspection_id)
    result, obstacles = judge(inspection, all_readings(session, inspection)), []
    if result.verdict is Verdict.INCOMPLETE:
        obstacles += result.missing or [Text("it has no verdict yet", "尚不能判定")]
    if inspection.awaits_doubled_retest:  # its specimens join these, and a signed record takes no more
        obstacles += result.missing or [result.verdict.label]
    if result.verdict is Verdict.PASS and inspection.hold:
        obstacles.append(Text(**inspection.hold))
    return obstacles + _too_early(session, inspection)


def _too_early(session: Session, inspection: Inspection) -> list[Text]:
    """A 28-day test that passed before its day, and states no age."""
    if inspection.lot:
        standing = Evidence(session, [inspection.lot]).of_lot(inspection.lot)
    elif inspection.batch:
        standing = Evidence(session, batches=[inspection.batch]).of_batch(inspection.batch)
    else:
        return []
    early = Text(
        "it falls due on {day}: state the age at test, or correct the date", "到期日为 {day}：请填写龄期或更正检验日期"
    )
    return [early.format(day=item.due_on) for item in standing.items if inspection in item.too_young]


def _form(kind: str, title: Text, steps: tuple[Step, Step, Step], *, is_log: bool) -> RecordForm:
    def parts(session: Session, project: Project, inspection_id: int) -> dict[str, Text]:
        return {"": title} if (session.get_one(Inspection, inspection_id).kind == TENSIONING) == is_log else {}

    return RecordForm(
        kind=kind, title=title, subject="inspection", steps=steps, parts=parts, snapshot=_snapshot, obstacles=_obstacles
    )


REPORT = _form(
    "inspection-report",
    Text("Inspection report", "检验报告"),
    (Step(SIGNATORIES[0], RECORDERS), Step(SIGNATORIES[1], RECORDERS), SUPERVISING_ENGINEER),
    is_log=False,
)
TENSIONING_LOG = _form("tensioning-log", _LOG_TITLE, _LOG_STEPS, is_log=True)
FORMS = (REPORT, TENSIONING_LOG)
