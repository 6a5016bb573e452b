"""What awaits a person, in all their projects."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, and_, false, func, or_, select
from sqlalchemy.orm import Session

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
        records = session.scalars(select(Record).where(_awaits(session, user)).order_by(Record.prepared_at)).all()
    return Inbox(
        [each for each in records if each.status in AWAITING], [each for each in records if each.status in _SENT_BACK]
    )


def inbox_count(database: Database, user: User, project_id: int | None = None, *, most: int | None = None) -> int:
    with database.read() as session:
        found = select(Record.id).where(_awaits(session, user, project_id)).limit(most)
        return session.execute(select(func.count()).select_from(found.subquery())).scalar_one()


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


def _awaits(session: Session, user: User, project_id: int | None = None) -> ColumnElement[bool]:
    """Spelt out role by role, so that an index leads to the records whose turn it is, and past all the others."""
    projects_by_role = defaultdict(list)
    for held_in, role in session.execute(select(ProjectRole.project_id, ProjectRole.role).filter_by(user_id=user.id)):
        if project_id in (None, held_in):
            projects_by_role[role].append(held_in)
    turns = [
        and_(Record.project_id.in_(project_ids), Record.status.in_(statuses), Record.kind.in_(kinds))
        for role, project_ids in projects_by_role.items()
        for step, statuses in enumerate((_SENT_BACK, AWAITING[:1], AWAITING[1:]))
        if (kinds := [form.kind for form in all_forms().values() if role in form.steps[step].roles])
    ]
    has_signed = (
        select(RecordStep.id)
        .where(RecordStep.record_id == Record.id, RecordStep.round == Record.round)
        .filter_by(user_id=user.id, outcome="signed")
        .exists()
    )
    return and_(or_(false(), *turns), has_signed == Record.status.in_(_SENT_BACK))
