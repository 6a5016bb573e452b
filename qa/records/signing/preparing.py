"""The first signature, which gives a record its number and fixes what it says."""

import os
import secrets
from dataclasses import asdict

from sqlalchemy import func, select

from qa.checks.errors import InputError
from qa.checks.fields import Choice, Label, Option, parse_values
from qa.checks.text import Text
from qa.records.forms.declaration import Issue
from qa.records.signing.approving import parse_comment, put_signature, require_role
from qa.records.signing.signers import Signer
from qa.records.signing.topics import Topic, as_json, form_of
from qa.site.access import Permission, enter_project
from qa.site.accounts import User
from qa.site.audit import AuditHead, action
from qa.site.database import Database
from qa.site.editing import refuse_while
from qa.site.errors import ConflictError
from qa.site.signing.tables import AWAITING, MARK, Record
from qa.site.subjects import project_id_of
from qa.site.tables import now

LANGUAGE = Choice(
    "language",
    Text("Language of the record", "记录语言"),
    (Option("zh", Text("Chinese", "中文")), Option("en", Text("English", "英文"))),
    default="zh",
)
REASON = Label("reason", Text("Reason for the correction", "更正原因"), required=True, longest=500)
_PLACEHOLDER = Text("DRAFT: not signed yet", "草稿：尚未签署")


def prepare_record(
    database: Database,
    signer: Signer,
    kind: str,
    subject_id: int,
    part: str = "",
    *,
    language: str = "zh",
    site_url: str,
    reason: str = "",
    comment: str = "",
    seen: str | None = None,
) -> Record:
    """Where one is signed already, this is its correction. `seen` is the digest of the draft that was shown.

    The QR code leads to SITEQA_URL, or else to `site_url`.
    """
    with action(database, "record.prepare", signer.user.id) as act:
        session = act.session
        project_id = project_id_of(session, form_of(kind).subject, subject_id)
        enter_project(act, signer.user, project_id, Permission.VIEW)
        topic = Topic.find(session, kind, subject_id, part)
        require_role(session, signer.user, project_id, topic.form.steps[0])
        language, note = parse_values([LANGUAGE], {"language": language})["language"], parse_comment(comment)
        _refuse_unready(topic, language, seen)
        old = topic.in_force
        why = parse_values([REASON], {"reason": reason or old.reopened_for})["reason"] if old else None

        record = topic.unfinished or _numbered(topic)
        head = session.get_one(AuditHead, project_id)
        record.round, record.language, record.prepared_at = record.round + 1, language, now()
        record.replaces_id, record.reason = old.id if old else None, why
        record.code, record.audit_number, record.audit_hash = secrets.token_hex(16), head.number, head.hash
        record.snapshot_json = as_json(topic.snapshot)
        record.head = {
            "title": topic.title,
            "project": topic.project.name,
            "subject": topic.snapshot["subject"],
            "verdict": topic.snapshot["verdict"],
        }
        put_signature(session, record, _unsigned_pdf(topic, record, old, site_url), signer, note)
        session.add(record)
    return record


def require_preparer(database: Database, user: User, kind: str, subject_id: int) -> None:
    """Before a password is asked of someone who could not sign anyway."""
    form = form_of(kind)
    with database.read() as session:
        require_role(session, user, project_id_of(session, form.subject, subject_id), form.steps[0])


def _refuse_unready(topic: Topic, language: str, seen: str | None) -> None:
    digest = topic.digest
    if seen not in (None, digest):
        raise ConflictError(
            Text(
                "The data changed after the draft was shown, so nothing was signed. Read it again.",
                "草稿显示后数据已变动，本次未签署。请重新核对。",
            )
        )
    refuse_while(topic.obstacles)
    pending = topic.unfinished
    if pending and pending.status in AWAITING and pending.language == language and topic.is_as_in(pending):
        problem = Text("It is prepared already, as {number}.", "该记录已编制，编号 {number}。")
        raise ConflictError(problem.format(number=pending.number))


def _numbered(topic: Topic) -> Record:
    """Under the project's lock and in the record's own transaction, so that no number is lost or given twice."""
    project, year = topic.project, topic.project.today().year
    last = topic.session.scalar(select(func.max(Record.serial)).filter_by(project_id=project.id, year=year))
    serial = (last or 0) + 1
    return Record(
        project=project,
        year=year,
        serial=serial,
        number=f"{project.code}-{year}-{serial:04}",
        kind=topic.form.kind,
        subject=topic.form.subject,
        subject_id=topic.subject_id,
        part=topic.part,
        round=0,
    )


def _unsigned_pdf(topic: Topic, record: Record, old: Record | None, site_url: str) -> bytes:
    from qa.records.signing import pades

    issue = Issue(
        number=record.number,
        issued_at=topic.project.local_time(record.prepared_at),
        verify_url=f"{_site_url(site_url)}/verify/{record.code}",
        audit_head=record.audit_hash,
        replaces=old.number if old else "",
        reason=record.reason or "",
    )
    rendered = topic.form.render(topic.session, topic.snapshot, record.language, issue)
    about = asdict(issue) | {name: record.head[name] for name in ("title", "project")}
    about |= {"kind": record.kind, "subject_id": record.subject_id, "audit_number": record.audit_number}
    data = as_json(topic.snapshot | {"record": about})
    placeholder = _PLACEHOLDER.to(record.language)
    return pades.make_signable(rendered.pdf, rendered.stamp_boxes, placeholder, data, MARK + record.code)


def _site_url(fallback: str) -> str:
    url = os.environ.get("SITEQA_URL") or fallback
    if not url.startswith(("http://", "https://")):
        raise InputError(Text.of("SITEQA_URL must be the site's address, such as https://qa.example.com"))
    return url.rstrip("/")
