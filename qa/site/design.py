"""Stating a member's design assumptions, from which its inspections take their limits."""

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from qa.checks.declaration import Typed
from qa.checks.fields import Label, parse_values, without_blanks
from qa.checks.substrate.assumptions import Objection, objections_to
from qa.checks.text import Text
from qa.site.access import Permission, load_to_change
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.errors import ConflictError
from qa.site.inspections.judging import restate
from qa.site.inspections.tables import Inspection
from qa.site.lots.tables import LotMember
from qa.site.members import DesignRevision, Member

DRAWING = Label("drawing", Text("Drawing or change notice", "图纸或变更单编号"), required=True)


def state_assumptions(database: Database, user: User, member_id: int, typed: Typed, replaces: int = 0) -> None:
    """Add a revision after number `replaces`, and judge the member's inspections against it."""
    with action(database, "design.revise", user.id) as act:
        member = load_to_change(act, user, Member, member_id, Permission.DESIGN)
        drawing = parse_values([DRAWING, *member.assumption_fields], typed)["drawing"]
        if replaces != len(member.revisions):
            raise ConflictError(
                Text(
                    "Someone has revised these assumptions meanwhile. Check theirs first.",
                    "设计假定刚被他人修订，请先核对最新版本。",
                )
            )
        assumptions = {name: value for name, value in without_blanks(typed).items() if name != DRAWING.name}
        revise(act.session, user, member, drawing, assumptions)


def objections_before_stating(member: Member, typed: Typed) -> list[Objection]:
    """What the standards say to assumptions that are not stored yet."""
    parse_values([DRAWING, *member.assumption_fields], typed)
    return objections_to(member.method, {name: value for name, value in typed.items() if name != DRAWING.name})


def revise(session: Session, user: User, member: Member, drawing: str, assumptions: Typed) -> None:
    number = len(member.revisions) + 1
    revision = DesignRevision(number=number, drawing=drawing, assumptions=dict(assumptions), stated_by_id=user.id)
    member.revisions.append(revision)
    session.flush()
    # In a lot, a revision also changes which members are inspected together.
    lot_ids = select(LotMember.lot_id).filter_by(member_id=member.id)
    restate(session, or_(Inspection.member_id == member.id, Inspection.lot_id.in_(lot_ids)))
