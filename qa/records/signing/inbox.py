"""What awaits a person, in all their projects."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, and_, func, or_, select, tuple_

from qa.checks.text import Text
from qa.records.forms import all_forms
from qa.records.signing.approving import parse_comment, sign_record
from qa.records.signing.signers import Signer
from qa.site.access import ProjectRole
from qa.site.accounts import User
from qa.site.database import Database
from qa.site.errors import SiteError
from qa.site.signing.tables import AWAITING, Record, RecordStep

_SENT_BACK = ("returned", "stale")


@dataclass(frozen=True)
class Inbox:
    to_sign: Sequence[Record]
    to_prepare: Sequence[Record]
    """Those that came back after they had signed, and that they may prepare."""


def inbox_of(database: Database, user: User) -> Inbox:
    with database.read() as session:
        records = session.scalars(select(Record).where(_awaits(user)).order_by(Record.prepared_at)).all()
    return Inbox(
        [each for each in records if each.status in AWAITING], [each for each in records if each.status in _SENT_BACK]
    )


def inbox_count(database: Database, user: User, project_id: int | None = None) -> int:
    count = select(func.count(Record.id)).where(_awaits(user))
    with database.read() as session:
        return session.execute(count.where(Record.project_id == project_id) if project_id else count).scalar_one()


def sign_several(
    database: Database, signer: Signer, seen: Mapping[int, str | None], comment: str = ""
) -> dict[int, Text | None]:
    """Each by itself, so that one that cannot be signed holds up no other. Returns why, for those."""
    parse_comment(comment)
    refusals: dict[int, Text | None] = dict.fromkeys(seen)
    for record_id, sha256 in seen.items():
        try:
            sign_record(database, signer, record_id, comment=comment, seen=sha256)
        except SiteError as error:
            refusals[record_id] = error.message
    return refusals


def _awaits(user: User) -> ColumnElement[bool]:
    turns = [
        (form.kind, status, role)
        for form in all_forms().values()
        for statuses, step in zip((_SENT_BACK, AWAITING[:1], AWAITING[1:]), form.steps, strict=True)
        for status in statuses
        for role in sorted(step.roles)
    ]
    has_role = select(ProjectRole.role).where(
        ProjectRole.project_id == Record.project_id,
        ProjectRole.user_id == user.id,
        tuple_(Record.kind, Record.status, ProjectRole.role).in_(turns),
    )
    has_signed = (
        select(RecordStep.id)
        .where(RecordStep.record_id == Record.id, RecordStep.round == Record.round)
        .filter_by(user_id=user.id, outcome="signed")
        .exists()
    )
    is_open_to_me = or_(and_(Record.status.in_(AWAITING), ~has_signed), and_(Record.status.in_(_SENT_BACK), has_signed))
    return and_(is_open_to_me, has_role.exists())
