"""Whether a record is genuine: by the code in its QR code, by its PDF, or all of them with the data under them."""

import hashlib
import json
import re
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.text import EMPTY, Text
from qa.records.signing.topics import Topic, as_json
from qa.site.audit import AuditEntry
from qa.site.database import Database
from qa.site.editing import Decided
from qa.site.inspections.tables import Inspection, Reading
from qa.site.integrity.replay import Replay, replay
from qa.site.signing.keys import Authority
from qa.site.signing.tables import AWAITING, ISSUED, MARK, Record
from qa.site.subjects import SUBJECT_TABLES

State = Literal["genuine", "replaced", "unsigned", "altered", "unknown"]
STATES = {
    "genuine": Text("Genuine", "真实有效"),
    "replaced": Text("Replaced", "已被替代"),
    "unsigned": Text("Not in force", "尚未生效"),
    "altered": Text("Altered", "已被改动"),
    "unknown": Text("Unknown", "查无此记录"),
}
_CODE = "[0-9a-f]{32}"
_SENT_BACK = Text(" It was sent back or withdrawn.", "该记录已被退回或撤回。")
_UNKNOWN = Text("This installation has issued no such record.", "本系统未签发过该记录。")


@dataclass(frozen=True)
class Head:
    """All that is told to someone with no account."""

    number: str
    title: Text
    project: str
    subject: Text
    signed_on: str
    replaces: str
    replaced_by: str


@dataclass(frozen=True)
class Verification:
    state: State
    why: Text
    head: Head | None = None
    caution: Text = EMPTY

    @property
    def label(self) -> Text:
        return STATES[self.state]


def verify_code(database: Database, code: str) -> Verification:
    with database.read() as session:
        record = _with_code(session, code)
        return _standing(session, record) if record else Verification("unknown", _UNKNOWN)


def verify_pdf(database: Database, pdf: bytes) -> Verification:
    """By comparing it with the one that was issued, so that no byte escapes and a stranger's file is never parsed."""
    with database.read() as session:
        if record := session.scalar(select(Record).filter_by(pdf_sha256=hashlib.sha256(pdf).hexdigest())):
            return _standing(session, record)
        # The mark is there twice, so one changed byte cannot hide which record it was.
        marks = islice(re.finditer(f"{MARK}({_CODE})".encode(), pdf), 2)
        record = next(filter(None, (_with_code(session, each[1].decode()) for each in marks)), None)
        if record is None:
            return Verification(
                "unknown", _UNKNOWN + Text(" It may be a draft, or altered.", "该文件可能是草稿，或已被改动。")
            )
        if not (record.pdf.startswith(pdf) and pdf.rstrip().endswith(b"%%EOF") and record.pdf[len(pdf) :].strip()):
            return Verification("altered", _difference(record.pdf, pdf), _head(session, record))
        if (standing := _standing(session, record)).state == "altered":  # it is the stored one that has grown
            return standing
        why = Text("This copy was made before its last signature.", "该副本缺少后续签名。")
        return Verification("unsigned", why, standing.head)


def verify_installation(database: Database) -> tuple[Replay, int]:
    """The chains, the rows and every record, at one moment. Returns how many records there are, too."""
    with database.read() as session:
        found = replay(session)
        record_ids = session.scalars(select(Record.id).order_by(Record.id)).all()
        for record_id in record_ids:
            try:
                record = session.get_one(Record, record_id)
                fault = _stored_fault(session, record)
                faults = [fault] if fault else _unsigned_readings(session, record)
                found.faults += [f"record {record.number}: {each}" for each in faults]
            except (ValueError, TypeError):
                found.faults.append(f"row {record_id} of records, or a reading under it, cannot be read")
            session.expunge_all()  # or every PDF would stay in memory
        return found, len(record_ids)


def _with_code(session: Session, code: str) -> Record | None:
    return session.scalar(select(Record).filter_by(code=code)) if re.fullmatch(_CODE, code) else None


def _standing(session: Session, record: Record) -> Verification:
    head = _head(session, record)
    if record.status not in ISSUED:
        why = Text("It does not have all three signatures.", "该记录尚未完成三级签署。")
        return Verification("unsigned", why if record.status in AWAITING else why + _SENT_BACK, head)
    if _stored_fault(session, record):
        why = Text(
            "The stored record, or the audit chain under it, was changed after signing. Run “siteqa verify”.",
            "系统中保存的记录或其审计链在签署后被改动，请管理员运行“siteqa verify”。",
        )
        return Verification("altered", why, head)
    if head.replaced_by or record.status == "replaced":
        why = Text(
            "It was issued here, and has been corrected by {number}.", "该记录由本系统签发，已被 {number} 更正替代。"
        )
        return Verification("replaced", why.format(number=head.replaced_by), head)
    why = Text("It was issued here, and its three signatures hold.", "该记录由本系统签发，三个签名均有效。")
    return Verification("genuine", why, head, _caution(session, record))


def _caution(session: Session, record: Record) -> Text:
    """A genuine record of what has since been undone must not pass for a good one."""
    if record.reopened_for:
        return Text("A correction of it is under way.", "该记录正在更正中。")
    subject, topic = session.get(SUBJECT_TABLES[record.subject], record.subject_id), Topic.of(session, record)
    is_rejected = isinstance(subject, Decided) and subject.decision == "rejected"
    is_undone = record.head["verdict"] == "pass" and (is_rejected or not topic.exists or topic.obstacles)
    if is_undone or (isinstance(subject, Inspection) and subject.overtaken):
        return Text(
            "Later events have overtaken it: ask the project before relying on it.",
            "签署后情况已有变化，采信前请向工程方核实。",
        )
    return EMPTY


def _head(session: Session, record: Record) -> Head:
    successor = select(Record.number).where(Record.replaces_id == record.id, Record.status.in_(ISSUED))
    return Head(
        number=record.number,
        title=record.title,
        project=record.head["project"],
        subject=record.subject_name,
        signed_on=str(record.project.local_day(record.signed_at)) if record.signed_at else "",
        replaces=_replaced_number(session, record),
        replaced_by=session.scalar(successor) or "",
    )


def _replaced_number(session: Session, record: Record) -> str:
    return session.scalar(select(Record.number).filter_by(id=record.replaces_id)) or ""


def _unsigned_readings(session: Session, record: Record) -> list[str]:
    """Of a frozen inspection. An entry that is forged onto the chain's end explains a change to the replay only."""
    if (record.subject, record.status, record.reopened_for) != ("inspection", "signed", None):
        return []
    signed = {each["id"]: (each["values"], bool(each["void"])) for each in record.snapshot["readings"]}
    chosen = select(Reading.id, Reading.values, Reading.void.has()).filter_by(inspection_id=record.subject_id)
    stored = {str(reading_id): (values, is_void) for reading_id, values, is_void in session.execute(chosen)}
    return [
        f"reading {each} is not as it was signed" for each in signed | stored if signed.get(each) != stored.get(each)
    ]


def _stored_fault(session: Session, record: Record) -> str | None:
    """The chain's head is taken from the signed PDF, which whoever rewrites the database cannot follow up."""
    from qa.records.signing import pades

    if hashlib.sha256(record.pdf).hexdigest() != record.pdf_sha256:
        return "its PDF was changed"
    keys = [step.key for step in record.signatures if step.key]
    if record.status in ISSUED and len({key.user_id for key in keys}) != len(pades.FIELD_NAMES):
        return "it is not signed by three people"
    authority = session.scalar(select(Authority.certificate)) or b""
    expected = [(key.certificates, key.certificates if key.is_own else authority) for key in keys]
    if fault := pades.signature_fault(record.pdf, expected):
        return fault
    data = json.loads(pades.attached_data(record.pdf))
    signed = data.pop("record")
    head = {"title": signed["title"], "project": signed["project"]} | {n: data[n] for n in ("subject", "verdict")}
    if (
        (signed["number"], signed["kind"], signed["subject_id"]) != (record.number, record.kind, record.subject_id)
        or (signed["replaces"], head) != (_replaced_number(session, record), record.head)
        or not signed["verify_url"].endswith(f"/{record.code}")
        or as_json(data) != record.snapshot_json
    ):
        return "its head or its data are not those in its PDF"
    number = signed["audit_number"]
    entry_hash = session.scalar(select(AuditEntry.hash).filter_by(chain=record.project_id, number=number))
    if entry_hash != signed["audit_head"]:
        return f"the audit chain was rewritten at or before entry {number}, whose hash the signed PDF holds"
    return None


def _difference(issued: bytes, sent: bytes) -> Text:
    if sent.startswith(issued):
        added = Text(
            "Something was appended after its last signature ({n} B).", "最后一个签名之后被追加了 {n} 字节的内容。"
        )
        return added.format(n=len(sent) - len(issued))
    same = next((at for at, (one, other) in enumerate(zip(issued, sent, strict=False)) if one != other), len(sent))
    changed = Text(
        "It differs from the issued record, first at byte {n}.", "该文件与签发的记录不一致，始于第 {n} 字节。"
    )
    return changed.format(n=same + 1)
