"""A batch's delivery, its witnessed samples and their tests (材料进场验收及见证取样记录)."""

from collections.abc import Sequence

from sqlalchemy.orm import Session

from qa.checks.result import Result, Verdict
from qa.checks.tables import stated_values
from qa.checks.text import COLON, EMPTY, Text
from qa.records import blocks
from qa.records.blocks import NUMBER, Block, Row
from qa.records.forms import heads
from qa.records.forms.declaration import RecordForm, Step
from qa.records.forms.grounds import failures_where, on_batches
from qa.records.forms.plan_table import Judged, plan_table
from qa.records.forms.steps import QUALITY_INSPECTOR, RECORDERS, SUPERVISING_ENGINEER
from qa.records.inspection_record import findings_table
from qa.records.photos import digests_of, photo_section
from qa.site.accounts import User
from qa.site.as_built.sheets import is_rechecked
from qa.site.batches import BATCH_FIELDS, PRODUCT, Batch, property_fields
from qa.site.documents import Document, documents_of
from qa.site.inspections.tables import Inspection, Nonconformity
from qa.site.projects import NAME, Project
from qa.site.release import release_obstacles
from qa.site.samples import SAMPLE_FIELDS, Sample
from qa.site.signing.tables import Record
from qa.site.standing import Evidence

_TITLE = Text("Material delivery and witness record", "材料进场验收及见证取样记录")
_STEPS = (Step(Text("Materials clerk", "材料员（取样人）"), RECORDERS), QUALITY_INSPECTOR, SUPERVISING_ENGINEER)


def _obstacles(session: Session, project: Project, batch_id: int, part: str) -> list[Text]:
    """A rejected batch is signed as rejected."""
    batch = session.get_one(Batch, batch_id)
    if batch.decision == "rejected":
        return []
    standing = Evidence(session, batches=[batch]).of_batch(batch)
    return release_obstacles(batch, standing) + Judged(session, standing.items).doubts


def _snapshot(session: Session, project: Project, batch_id: int, part: str) -> Block:
    batch = session.get_one(Batch, batch_id)
    evidence = Evidence(session, batches=[batch])
    standing, samples = evidence.of_batch(batch), evidence.samples[batch_id]
    judged = Judged(session, standing.items)
    photos = documents_of(session, "sample", [each.id for each in samples])
    failures = failures_where(session, on_batches([batch_id]))
    obstacles = release_obstacles(batch, standing) + judged.doubts
    verdict, conclusion = _conclusion(batch, obstacles, failures, is_tested=bool(standing.items))
    body = [
        _head(batch),
        *blocks.section(
            Text("Maker's documents", "质量证明文件"),
            _certificates(session, documents_of(session, "batch", [batch_id])),
        ),
        *blocks.section(Text("Witnessed sampling", "见证取样"), _samples(project, samples)),
        *blocks.section(
            Text("Tests on delivery", "进场复验"), plan_table([(EMPTY, list(map(judged.line, standing.items)))])
        ),
        *(block for each in judged.inspections for block in _working(each, judged.results[each.id])),
        *photo_section(session, project, Text("Photos of the sampling", "取样及封样照片"), photos),
        *blocks.section(blocks.NOTES, blocks.notes(judged.notes(failures))),
        conclusion,
    ]
    closing = blocks.signers(step.title for step in _STEPS)
    return blocks.record(_TITLE, batch.title, verdict, body, closing, is_demo=project.is_demo, inspections=judged.data)


def _head(batch: Batch) -> Block:
    project, labels = batch.project, {field.name: field.label for field in BATCH_FIELDS}
    names = ("number", "maker", "specification", "certificate", "delivered_on", "expires_on")
    pairs = [
        *heads.stated(project, "contractor", "supervision_firm", "owner", "testing_lab"),
        (PRODUCT.label, PRODUCT.show(batch.product)),
        (labels["quantity"], batch.amount),
        *((labels[name], str(getattr(batch, name) or "")) for name in names),
        *stated_values(property_fields(batch.product), batch.properties),
    ]
    return blocks.boxes([(NAME.label, project.name)], *blocks.in_twos(pairs))


def _certificates(session: Session, documents: Sequence[Document]) -> Block:
    digests = digests_of(session, documents)
    rows = (Row((str(n), each.file_name, digests[each.attachment_id])) for n, each in enumerate(documents, start=1))
    return blocks.table((NUMBER, Text("File", "文件名"), Text.of("SHA-256")), rows, (6, 30, 64), left=(1,))


def _samples(project: Project, samples: Sequence[Sample]) -> Block:
    rows = (
        Row((str(n), each.sampler, each.witness, project.local_time(each.taken_at), each.seal, each.description))
        for n, each in enumerate(samples, start=1)
    )
    return blocks.table((NUMBER, *(field.label for field in SAMPLE_FIELDS)), rows, (6, 14, 14, 18, 20, 28))


def _working(inspection: Inspection, result: Result) -> list[Block]:
    title = inspection.check.title + f" {inspection.reference} ({inspection.tested_on})" + COLON + result.verdict.label
    return [blocks.GAP, blocks.caption(title), findings_table(result.findings)]


def _conclusion(
    batch: Batch, obstacles: Sequence[Text], failures: Sequence[Nonconformity], *, is_tested: bool
) -> tuple[Verdict, Block]:
    if batch.decision == "rejected":
        verdict, word, lines = Verdict.FAIL, Text("Rejected", "拒收"), [Text.of(batch.decision_note or "")]
    elif obstacles:
        verdict, word, lines = Verdict.INCOMPLETE, Text("Not for use", "暂不得使用"), list(obstacles)
    else:
        tested = Text("Its witnessed samples have been tested as recorded above.", "已见证取样复验，结果见上表。")
        untested = Text(
            "Released on its certificate: its plan has no test.", "凭出厂合格证验收，无应检的进场复验项目。"
        )
        verdict, word, lines = Verdict.PASS, Text("Released", "同意使用"), [tested if is_tested else untested]
        if any(is_rechecked(each.inspection) for each in failures):
            lines.append(
                Text("A test failed, and the designer's re-check accepts it.", "有检验不合格，经设计核算认可。")
            )
    return verdict, blocks.verdict(Text("Conclusion", "验收结论"), word, lines, is_good=verdict is Verdict.PASS)


def _release(session: Session, record: Record, signer: User) -> None:
    batch = session.get_one(Batch, record.subject_id)
    if batch.decision is None:
        batch.decide(signer, "released", record.signatures[-1].comment)


def _quarantine(session: Session, record: Record, user: User) -> None:
    """So that it can be edited. A rejection is final."""
    batch = session.get_one(Batch, record.subject_id)
    if batch.decision == "released":
        batch.undecide()


DELIVERY = RecordForm(
    kind="delivery-record",
    title=_TITLE,
    subject="batch",
    steps=_STEPS,
    parts=lambda session, project, batch_id: {"": _TITLE},
    snapshot=_snapshot,
    obstacles=_obstacles,
    freezes_its_tests=True,
    on_signed=_release,
    on_reopened=_quarantine,
)
FORMS = (DELIVERY,)
