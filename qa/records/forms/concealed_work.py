"""The record of a lot's concealed work, with its photos (隐蔽工程验收记录)."""

from sqlalchemy.orm import Session

from qa.checks import plans
from qa.checks.result import Verdict
from qa.checks.text import EMPTY, Text
from qa.records import blocks
from qa.records.blocks import Block
from qa.records.forms import heads
from qa.records.forms.declaration import RecordForm
from qa.records.forms.grounds import CONCEALED_KIND, rejections
from qa.records.forms.plan_table import Judged, plan_table
from qa.records.forms.steps import FOREMAN, QUALITY_INSPECTOR, SUPERVISING_ENGINEER
from qa.records.inspection_record import cited
from qa.records.photos import photo_section
from qa.site.accounts import User
from qa.site.lots.tables import Lot
from qa.site.members import METHOD
from qa.site.projects import Project
from qa.site.signing.tables import Record
from qa.site.standing import Evidence, Standing
from qa.site.tables import now

_TITLE = Text("Concealed-work record", "隐蔽工程验收记录")
_STEPS = (FOREMAN, QUALITY_INSPECTOR, SUPERVISING_ENGINEER)


def _parts(session: Session, project: Project, lot_id: int) -> dict[str, Text]:
    return {"": _TITLE} if plans.is_concealed(session.get_one(Lot, lot_id).method) else {}


def _obstacles(session: Session, project: Project, lot_id: int, part: str) -> list[Text]:
    lot = session.get_one(Lot, lot_id)
    evidence = Evidence(session, [lot])
    rejected = [Text("the lot has been rejected", "该检验批已不予验收")] if lot.decision == "rejected" else []
    rejected += rejections(lot.batches)
    standing = evidence.of_lot(lot)
    return rejected + evidence.cover_obstacles(lot, standing) + _judged(session, standing).doubts


def _judged(session: Session, standing: Standing) -> Judged:
    return Judged(session, [item for item in standing.items if item.line.planned.is_concealed])


def _snapshot(session: Session, project: Project, lot_id: int, part: str) -> Block:
    """It leaves out what is entered once the work is covered, such as its mortar and its date."""
    lot = session.get_one(Lot, lot_id)
    evidence, obstacles = Evidence(session, [lot]), _obstacles(session, project, lot_id, part)
    judged = _judged(session, evidence.of_lot(lot))
    head = blocks.boxes(
        [(heads.UNIT, project.name)],
        [(heads.DIVISION, lot.division), (heads.WORK_ITEM, METHOD.show(lot.method))],
        heads.stated(project, "contractor", "project_leader"),
        heads.stated(project, "supervision_firm", "subcontractor"),
        [(heads.LOT_NAME, lot.name), (Text("Storey", "楼层"), lot.storey)],
        [(Text("What is concealed", "隐蔽部位"), heads.members_of(lot))],
        [(Text("Drawings", "施工图号"), heads.drawings_of(lot.members))],
        [(Text("Basis of acceptance", "验收依据"), cited(judged.standards))],
        label_share=0.4,
    )
    body = [
        head,
        *blocks.section(
            Text("Inspected before covering", "隐蔽检查内容"),
            plan_table([(EMPTY, list(map(judged.line, judged.items)))]),
        ),
        *photo_section(session, project, Text("Photos before covering", "隐蔽前照片"), evidence.photos),
        *blocks.section(blocks.NOTES, blocks.notes(judged.notes())),
        blocks.GAP,
        *heads.outstanding(obstacles),
    ]
    if obstacles:
        checked, concluded = heads.NOT_READY, Text("It may not be covered yet.", "暂不得隐蔽。")
    else:
        checked = Text("Inspected as recorded above, and submitted.", "已按上述记录检查，具备隐蔽条件，报请验收。")
        concluded = Text("Approved. It may be covered.", "验收合格，同意隐蔽。")
    closing = heads.closing(_STEPS, checked, concluded)
    verdict = Verdict.INCOMPLETE if obstacles else Verdict.PASS
    return blocks.record(
        _TITLE, Text.of(lot.name), verdict, body, closing, is_demo=project.is_demo, inspections=judged.data
    )


def _approve_covering(session: Session, record: Record, signer: User) -> None:
    lot = session.get_one(Lot, record.subject_id)
    if lot.covered_at is None:
        lot.edit(None, {"covered_by_id": signer.id, "covered_at": now()})


def _withdraw_approval(session: Session, record: Record, user: User) -> None:
    """So that photos can be added. A decided lot stays as it is."""
    lot = session.get_one(Lot, record.subject_id)
    if lot.decision is None:
        lot.edit(None, {"covered_by_id": None, "covered_at": None})


CONCEALED_WORK = RecordForm(
    kind=CONCEALED_KIND,
    title=_TITLE,
    subject="lot",
    steps=_STEPS,
    parts=_parts,
    snapshot=_snapshot,
    obstacles=_obstacles,
    freezes_its_tests=True,
    on_signed=_approve_covering,
    on_reopened=_withdraw_approval,
)
FORMS = (CONCEALED_WORK,)
