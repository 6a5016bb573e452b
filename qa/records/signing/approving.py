"""Review and approval: signing a prepared record, or sending it back."""

import hashlib
from zoneinfo import ZoneInfo

from sqlalchemy.orm import Session

from qa.checks.fields import Label, parse_values
from qa.checks.text import COLON, COMMA, Text
from qa.records.forms.declaration import Step
from qa.records.signing.freezing import settle_freezing
from qa.records.signing.signers import Signer, drawn_signature, require_current
from qa.records.signing.topics import Topic, form_of
from qa.site.access import Permission, load_to_change, load_to_view, require
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.editing import refuse_while
from qa.site.errors import ConflictError, ForbiddenError
from qa.site.projects import ROLE
from qa.site.signing.tables import AWAITING, ISSUED, RECORD_STATUS, Record, RecordStep
from qa.site.tables import now

COMMENT = Label("comment", Text("Comment", "意见"), longest=500)
STALE = Text("Its data changed after it was submitted, so it must be prepared again.", "提交后数据已变动，须重新编制。")
ACTS = (Text("Prepared", "编制"), Text("Reviewed", "审核"), Text("Approved", "批准"))
_STATUS_AFTER = (*AWAITING, "signed")


def sign_record(
    database: Database, signer: Signer, record_id: int, *, comment: str = "", seen: str | None = None
) -> Record:
    """The second signature, or the third. `seen` is the SHA-256 of the PDF that was shown."""
    with action(database, "record.sign", signer.user.id) as act:
        session = act.session
        record = load_to_change(act, signer.user, Record, record_id, Permission.VIEW)
        _require_turn(session, signer.user, record, seen)
        note, topic = parse_comment(comment), Topic.of(session, record)
        if topic.is_as_in(record):
            refuse_while(topic.obstacles)
            put_signature(session, record, record.pdf, signer, note)
            if record.status == "signed":
                _put_in_force(topic, record, signer.user)
            return record
        record.status, act.name = "stale", "record.find_stale"  # kept, so that it goes back to its preparer's inbox
    raise ConflictError(STALE)


def require_approver(database: Database, user: User, record_id: int) -> None:
    """Before a password is asked of someone who could not sign anyway."""
    with database.read() as session:
        record, _ = load_to_view(session, user, Record, record_id)
        require_role(session, user, record.project_id, *form_of(record.kind).steps[1:])


def return_record(database: Database, user: User, record_id: int, comment: str, seen: str | None = None) -> Record:
    """By whoever's turn it is. It keeps its number, and is prepared again from the first signature."""
    with action(database, "record.return", user.id) as act:
        record = load_to_change(act, user, Record, record_id, Permission.VIEW)
        _require_turn(act.session, user, record, seen)
        _stop(record, user, "returned", comment)
    return record


def withdraw_record(database: Database, user: User, record_id: int, comment: str) -> Record:
    """By those who may prepare it, until its last signature. Its number stays in the register, and stays its own."""
    with action(database, "record.withdraw", user.id) as act:
        record = load_to_change(act, user, Record, record_id, Permission.VIEW)
        require_role(act.session, user, record.project_id, form_of(record.kind).steps[0])
        if record.status in (*ISSUED, "withdrawn"):
            raise _not_awaiting(record)
        _stop(record, user, "withdrawn", comment)
    return record


def put_signature(session: Session, record: Record, pdf: bytes, signer: Signer, comment: str | None) -> None:
    from qa.records.signing import pades
    from qa.records.signing.stamp import Stamp

    index, user, moment = len(record.signatures), signer.user, now()
    with session.no_autoflush:  # so that the record is written once, whole
        require_current(session, signer)
        drawn_png = drawn_signature(session, user)
        step = RecordStep(round=record.round, outcome="signed", comment=comment, key_id=signer.key_id, at=moment)
        step.user = session.get_one(User, user.id)
    role = form_of(record.kind).steps[index].title
    time = moment.astimezone(ZoneInfo(record.project.time_zone)).isoformat(" ", "seconds")
    stamp = Stamp(
        user.full_name, (ACTS[index] + " · " + role).to(record.language), f"{time[:19]} UTC{time[19:]}", drawn_png
    )
    reason = role + COLON + comment if comment else role
    record.pdf = pades.add_signature(pdf, index, signer.credentials, stamp, reason.to(record.language))
    record.pdf_sha256, record.status = hashlib.sha256(record.pdf).hexdigest(), _STATUS_AFTER[index]
    record.steps.append(step)


def parse_comment(comment: str) -> str | None:
    parsed: str | None = parse_values([COMMENT], {"comment": comment})["comment"]
    return parsed


def require_role(session: Session, user: User, project_id: int, *steps: Step) -> None:
    roles = require(session, user, project_id, Permission.VIEW).roles
    if not any(roles & step.roles for step in steps):
        raise ForbiddenError


def roles_of(step: Step) -> Text:
    return COMMA.join(option.label for option in ROLE.options if option.value in step.roles)


def _require_turn(session: Session, user: User, record: Record, seen: str | None) -> None:
    steps = form_of(record.kind).steps
    require_role(session, user, record.project_id, *steps[1:])
    if record.status not in AWAITING:
        raise _not_awaiting(record)
    if any(each.user_id == user.id for each in record.signatures):
        raise ConflictError(
            Text(
                "You have signed it already. Its three signatures are by three different people.",
                "您已签署过该记录。编制、审核、批准须由三名不同的人员完成。",
            )
        )
    step = steps[len(record.signatures)]
    if not require(session, user, record.project_id, Permission.VIEW).roles & step.roles:
        problem = Text(
            "It is not your turn. It awaits: {title} ({roles}).", "尚未轮到您。当前应由{title}（{roles}）签署。"
        )
        raise ConflictError(problem.format(title=step.title, roles=roles_of(step)))
    if seen not in (None, record.pdf_sha256):
        raise ConflictError(
            Text(
                "It is no longer the document that you were shown. Read it again.",
                "记录已不是您看到的版本，请重新核对。",
            )
        )


def _not_awaiting(record: Record) -> ConflictError:
    if record.status == "stale":
        return ConflictError(STALE)
    problem = Text("It awaits no signature. Its status is: {status}.", "该记录不在待签状态，当前为“{status}”。")
    return ConflictError(problem.format(status=RECORD_STATUS.show(record.status)))


def _stop(record: Record, user: User, outcome: str, comment: str) -> None:
    if not (note := parse_comment(comment)):
        raise COMMENT.refuse(Text("say why it goes back", "退回或撤回时应填写原因"))
    record.status = outcome
    record.steps.append(RecordStep(round=record.round, outcome=outcome, comment=note, user_id=user.id))


def _put_in_force(topic: Topic, record: Record, approver: User) -> None:
    session = topic.session
    record.signed_at = record.signatures[-1].at
    if record.replaces_id:
        replaced = session.get_one(Record, record.replaces_id)
        replaced.status = "replaced"
        settle_freezing(session, replaced)
    settle_freezing(session, record)
    if topic.form.on_signed:
        topic.form.on_signed(session, record, session.get_one(User, approver.id))
