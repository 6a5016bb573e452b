"""What failed, and how it was dealt with (不合格项处理报告)."""

from sqlalchemy.orm import Session

from qa.checks.result import Verdict
from qa.checks.text import COLON, COMMA, Text
from qa.records import blocks
from qa.records.blocks import Block, Box
from qa.records.forms import heads
from qa.records.forms.declaration import RecordForm, Step
from qa.records.forms.steps import CONTRACTOR, QUALITY_INSPECTOR, SUPERVISING_ENGINEER
from qa.records.inspection_record import cited, findings_table
from qa.records.stored import readings_data
from qa.site.as_built.sheets import Sheets
from qa.site.as_built.surveying import affected_members
from qa.site.inspections.judging import all_readings, judge
from qa.site.inspections.tables import Inspection, Nonconformity, Reading
from qa.site.nonconformities import CLOSING_FIELDS, ROUTE
from qa.site.projects import NAME, Project

_TITLE = Text("Nonconformity report", "不合格项处理报告")
_STEPS = (
    QUALITY_INSPECTOR,
    Step(Text("Technical leader or designer", "项目技术负责人（或设计人）"), CONTRACTOR | {"designer"}),
    SUPERVISING_ENGINEER,
)
_OUTCOMES = {
    "rework": Text("Reworked, and passed on re-inspection.", "经返工返修，重新检验合格。"),
    "lab": Text("A qualified lab's test has passed.", "经有资质的检测机构检测合格。"),
    "recheck": Text(
        "The result stays failed. The designer's re-check accepts it.", "检验结果仍为不合格，经设计单位核算认可。"
    ),
    "rejection": Text("Rejected: not to be used or accepted.", "已拒收，不得使用或验收。"),
}
_AFTER_VOIDING = Text(
    "The same inspection passes, with the readings above voided.", "上列读数作废后，原检验重新判定为合格。"
)


def _obstacles(session: Session, project: Project, nonconformity_id: int, part: str) -> list[Text]:
    nonconformity = session.get_one(Nonconformity, nonconformity_id)
    if nonconformity.route is None:
        return [Text("it is still open", "该不合格项尚未关闭")]
    evidence = _evidence(session, nonconformity)
    if evidence and (evidence.verdict != Verdict.PASS or evidence.hold):
        lapsed = Text("{reference}, which closed it, no longer passes", "据以关闭的检验 {reference} 已不再合格")
        return [lapsed.format(reference=evidence.reference)]
    if nonconformity.route == "recheck":
        members = affected_members(session, nonconformity.inspection)
        return Sheets(session, [project.id], members).objections([nonconformity.inspection], members, is_decided=True)
    return []


def _evidence(session: Session, nonconformity: Nonconformity) -> Inspection | None:
    return session.get_one(Inspection, nonconformity.evidence_id) if nonconformity.evidence_id else None


def _snapshot(session: Session, project: Project, nonconformity_id: int, part: str) -> Block:
    """Its verdict is a fail however it was closed: that is what it reports."""
    nonconformity = session.get_one(Nonconformity, nonconformity_id)
    inspection, evidence = nonconformity.inspection, _evidence(session, nonconformity)
    readings = all_readings(session, inspection)
    result = judge(inspection, readings)
    head = blocks.boxes(
        [(NAME.label, project.name)],
        heads.stated(project, "contractor", "supervision_firm"),
        [
            (Text("Nonconformity", "不合格项编号"), nonconformity.reference),
            (Text("Found on", "发现日期"), str(project.local_day(nonconformity.opened_at))),
        ],
        [(Text("Check", "检验项目"), inspection.check.title), (Text("Inspection", "检验编号"), inspection.reference)],
        [(Text("Subject", "检验对象及部位"), inspection.subject)],
        [(Text("Standards", "检验依据"), cited(result.standards))],
    )
    found: list[list[Box]] = [[(Text("What failed", "不合格事实"), Text(**nonconformity.found))]]
    if nonconformity.last_found != nonconformity.found:
        found.append([(Text("What failed last", "最近一次不合格"), Text(**nonconformity.last_found))])
    # Where the failed inspection itself now passes, that may be by a voiding and no work at all.
    voided = [each for each in readings if each.void] if evidence is inspection else []
    body = [
        head,
        *blocks.section(Text("What was found", "不合格情况"), blocks.boxes(*found)),
        *blocks.section(Text("How it was dealt with", "处理情况"), _treatment(project, nonconformity)),
        *blocks.section(Text("Voided readings", "作废的读数"), blocks.notes(map(_why_void, voided))),
        *(_reinspection(session, evidence) if evidence else []),
        _conclusion(nonconformity, _obstacles(session, project, nonconformity_id, part), is_by_voiding=bool(voided)),
    ]
    return blocks.record(
        _TITLE,
        Text.of(" · ").join(filter(None, (Text.of(nonconformity.reference), inspection.subject))),
        Verdict.FAIL,
        body,
        blocks.signers(step.title for step in _STEPS),
        is_demo=project.is_demo,
        route=nonconformity.route,
        readings=readings_data(readings),
        result=result.to_dict(),
    )


def _treatment(project: Project, nonconformity: Nonconformity) -> Block:
    route, document, note = (field.label for field in CLOSING_FIELDS)
    closed_by, closed_at = nonconformity.closed_by, nonconformity.closed_at
    return blocks.boxes(
        [(route, nonconformity.route and ROUTE.show(nonconformity.route)), (document, nonconformity.document)],
        [(note, nonconformity.note)],
        [
            (Text("Closed by", "关闭人"), closed_by.full_name if closed_by else None),
            (Text("Closed on", "关闭日期"), str(project.local_day(closed_at)) if closed_at else None),
        ],
    )


def _why_void(reading: Reading) -> Text:
    assert reading.void
    people = filter(None, (reading.void.voided_by, reading.void.approved_by))
    return Text("{reason} ({names})", "{reason}（{names}）").format(
        reason=reading.void.reason, names=COMMA.join(each.full_name for each in people)
    )


def _reinspection(session: Session, evidence: Inspection) -> list[Block]:
    result = judge(evidence, all_readings(session, evidence))
    title = Text("Re-inspection", "重新检验") + COLON + f"{evidence.reference} ({evidence.tested_on})"
    return blocks.section(title, findings_table(result.findings))


def _conclusion(nonconformity: Nonconformity, obstacles: list[Text], *, is_by_voiding: bool) -> Block:
    label, route = Text("Conclusion", "处理结论"), nonconformity.route
    if obstacles or route is None:
        return blocks.verdict(label, Text("Not settled", "未处理完毕"), obstacles, is_good=False)
    outcome = _AFTER_VOIDING if is_by_voiding else _OUTCOMES[route]
    return blocks.verdict(label, Text("Closed", "已关闭"), [outcome], is_good=route != "rejection")


NONCONFORMITY_REPORT = RecordForm(
    kind="nonconformity-report",
    title=_TITLE,
    subject="nonconformity",
    steps=_STEPS,
    parts=lambda session, project, nonconformity_id: {"": _TITLE},
    snapshot=_snapshot,
    obstacles=_obstacles,
)
FORMS = (NONCONFORMITY_REPORT,)
