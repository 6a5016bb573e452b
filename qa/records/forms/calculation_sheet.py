"""The calculation sheet, on which a designer answers for a failed result."""

from collections.abc import Iterator

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.as_built import table
from qa.checks.result import Verdict
from qa.checks.standards import UNCONFIRMED_NOTE
from qa.checks.text import COLON, Text, listed
from qa.records import blocks
from qa.records.blocks import Block, Row
from qa.records.forms.declaration import RecordForm, Step
from qa.records.forms.steps import RECORDERS, SUPERVISING_ENGINEER
from qa.records.inspection_record import cited, findings_table
from qa.site.as_built.rechecks import Assessment, assess, close_by_signature, last_recheck
from qa.site.as_built.surveying import Compared
from qa.site.attachments import Attachment
from qa.site.inspections.tables import Nonconformity
from qa.site.members import Member
from qa.site.projects import Project

TITLE = Text("Calculation sheet", "设计复核计算书")
STEPS = (
    Step(Text("Measurements by", "实测数据提供人"), RECORDERS),
    SUPERVISING_ENGINEER,
    Step(Text("Designer", "设计负责人"), frozenset({"designer"})),
)
_STAYS = Text(
    "The inspection's verdict stays a fail. This sheet accepts no lot: the supervisor decides on that.",
    "原检验结论仍为不合格。本计算书不代替检验批验收，验收结论由监理作出。",
)


def _assess(session: Session, nonconformity_id: int) -> Assessment:
    return assess(session, session.get_one(Nonconformity, nonconformity_id))


def _snapshot(session: Session, project: Project, nonconformity_id: int, part: str) -> Block:
    """Nothing of the closing, which its own signature changes."""
    assessment = _assess(session, nonconformity_id)
    inspection, reference = assessment.inspection, assessment.nonconformity.reference
    results = [each.comparison.built for each in assessment.compared]
    names = {each.id: each.name for each in assessment.members}
    notes = [
        Text("Withdrawn: {subject} · {title}, {basis}: ", "已撤回的计算：{subject} · {title}，{basis}：").format(
            subject=names.get(each.member_id or 0, each.storey), title=each.check.title, basis=each.basis
        )
        + (each.withdrawn_for or "")
        for each in assessment.withdrawn
    ]
    notes += [table.RULE] if results else []
    notes += [UNCONFIRMED_NOTE] if any(each.is_unconfirmed for each in results) else []
    body = [
        _head(project, assessment),
        *blocks.section(Text("What failed", "不合格情况"), findings_table(assessment.failures)),
        *blocks.section(
            Text("Where the design breaches the standards", "设计假定不符合标准之处"), blocks.notes(assessment.breaches)
        ),
        *blocks.section(Text("The designer's own calculation", "设计单位另行核算"), *_outside(session, assessment)),
        *(block for each in assessment.compared for block in _comparison(each)),
        *blocks.section(Text("Notes", "说明"), blocks.notes(dict.fromkeys(notes))),
        _conclusion(assessment),
    ]
    return blocks.record(
        TITLE,
        Text.of(f"{reference} · ") + (inspection.subject or inspection.check.title),
        assessment.verdict,
        body,
        blocks.signers(step.title for step in STEPS),
        is_demo=project.is_demo,
        calculations=[
            {
                "id": each.calculation.id,
                "kind": each.calculation.kind,
                "rule_version": each.calculation.check.version,
                "params": dict(each.comparison.built_inputs.params),
                "segments": list(each.comparison.built_inputs.segments),
                "result": each.comparison.built.to_dict(),
            }
            for each in assessment.compared
        ],
    )


def _head(project: Project, assessment: Assessment) -> Block:
    inspection = assessment.inspection
    inspected = Text.of(" · ").join(filter(None, (inspection.reference, inspection.check.title, inspection.subject)))
    standards = [standard for each in assessment.compared for standard in each.comparison.built.standards]
    return blocks.boxes(
        [(Text("Project", "工程名称"), project.name)],
        [(Text("Designer", "设计单位"), project.design_firm), (Text("Contractor", "施工单位"), project.contractor)],
        [
            (Text("Nonconformity", "不合格项"), assessment.nonconformity.reference),
            (Text("Supervision", "监理单位"), project.supervision_firm),
        ],
        [(Text("Inspection", "原检验"), inspected)],
        [(Text("Members", "复核构件"), listed(map(_designed, assessment.members), len(assessment.members)) or "—")],
        [(Text("Standards", "计算依据"), cited(standards))] if standards else [],
    )


def _designed(member: Member) -> Text:
    if member.revision is None:
        return Text.of(member.name)
    cite = Text("{name} ({drawing}, revision {n})", "{name}（{drawing}，第 {n} 版）")
    return cite.format(name=member.name, drawing=member.revision.drawing, n=member.revision.number)


def _outside(session: Session, assessment: Assessment) -> Iterator[Block]:
    if (recheck := assessment.recheck) and recheck.document:
        sha256 = session.scalar(select(Attachment.sha256).filter_by(id=recheck.attachment_id))
        yield blocks.boxes(
            [
                (Text("Number", "核算书编号"), recheck.document),
                (Text("Cited by", "提交人"), recheck.prepared_by.full_name),
            ],
            [(Text("Finding", "依据及结论"), recheck.note)],
            [(Text("File", "附件"), f"{recheck.file_name} · SHA-256 {sha256}")] if sha256 else [],
        )


def _comparison(compared: Compared) -> list[Block]:
    comparison = compared.comparison
    rows = [Row(each.cells, "bad" if each.is_worse else "good") for each in table.assumption_rows(comparison)]
    rows += [Row((label, before, "", after, "", "")) for label, before, after in table.outcomes(comparison)]
    rows.append(
        Row(
            (
                Text("Verdict", "验算结论"),
                table.ADEQUACY[comparison.designed.verdict],
                "",
                table.ADEQUACY[comparison.verdict],
                "",
                "",
            )
        )
    )
    segments = table.segment_table(comparison)
    listing = blocks.table(segments.headings, (Row(each.cells) for each in segments.rows))
    return blocks.section(
        compared.title + Text(" (", "（") + compared.calculation.basis + Text(")", "）"),
        blocks.table(table.HEADINGS, rows, (30, 13, 13, 13, 17, 14), left=[0]),
        *([blocks.GAP, listing] if segments.rows else []),
        blocks.caption(Text("Working, as built", "按实测值复核的计算过程")),
        blocks.notes(
            note.text + Text(" (", "（") + note.clause.citation + Text(")", "）") for note in comparison.built.notes
        ),
        blocks.GAP,
        findings_table(comparison.built.findings),
    )


def _conclusion(assessment: Assessment) -> Block:
    verdict = assessment.verdict
    warnings = (
        finding.status + COLON + each.subject + " · " + finding.text
        for each in assessment.compared
        for finding in each.comparison.built.findings
        if finding.force == "should" and not finding.met
    )
    lines = assessment.obstacles or [assessment.finding, *dict.fromkeys(warnings), _STAYS]
    return blocks.verdict(
        Text("Conclusion", "复核结论"), table.ADEQUACY[verdict], lines, is_good=verdict is Verdict.PASS
    )


FORMS = (
    RecordForm(
        kind="calculation-sheet",
        title=TITLE,
        subject="nonconformity",
        steps=STEPS,
        parts=lambda session, project, subject_id: {"": TITLE} if last_recheck(session, subject_id) else {},
        snapshot=_snapshot,
        obstacles=lambda session, project, subject_id, part: _assess(session, subject_id).obstacles,
        on_signed=close_by_signature,
    ),
)
