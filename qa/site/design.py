"""Stating a member's design assumptions, from which its inspections take their limits."""

from sqlalchemy import select

from qa.checks.declaration import Typed
from qa.checks.fields import Label, parse_values, without_blanks
from qa.checks.subjects import stated_params
from qa.checks.text import Text
from qa.site.access import Permission, load_to_change
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.errors import ConflictError
from qa.site.inspections.judging import judge_again
from qa.site.inspections.tables import Inspection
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
        revision = DesignRevision(number=replaces + 1, drawing=drawing, assumptions=assumptions, stated_by_id=user.id)
        member.revisions.append(revision)
        for inspection in act.session.scalars(select(Inspection).filter_by(member_id=member_id)).all():
            inspection.revision = revision
            inspection.stated_params = stated_params(inspection.check, assumptions, method=member.method)
            judge_again(act.session, inspection)
