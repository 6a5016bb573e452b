"""Structural members, and the revisions of their design assumptions."""

import json
from collections.abc import Sequence
from datetime import datetime
from functools import cache, lru_cache

from sqlalchemy import ForeignKey, Index, UniqueConstraint, select
from sqlalchemy.orm import Mapped, mapped_column, relationship

from qa.checks.declaration import Typed
from qa.checks.fields import Choice, Field, Label, Values, parse_stored, parse_values
from qa.checks.subjects import METHODS, design_fields
from qa.checks.tables import stated_values
from qa.checks.text import COLON, SEMICOLON, Text, quoted
from qa.site.access import InProject, Permission, Rights, enter_project, load_to_view, require
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.projects import Project
from qa.site.tables import JsonObject, Table, now

NAME = Label("name", Text("Member", "构件名称"), required=True, longest=80)
METHOD = Choice("method", Text("Strengthening method", "加固方法"), METHODS, required=True)
MEMBER_FIELDS = (
    NAME,
    Label("storey", Text("Storey", "楼层"), longest=40),
    Label("place", Text("Place", "轴线位置")),
    METHOD,
)


class DesignRevision(Table):
    __tablename__ = "design_revisions"
    __table_args__ = (UniqueConstraint("member_id", "number"),)
    append_only = True

    id: Mapped[int] = mapped_column(primary_key=True)
    member_id: Mapped[int] = mapped_column(ForeignKey("members.id"))
    number: Mapped[int]
    drawing: Mapped[str]
    assumptions: Mapped[JsonObject]
    """As typed, by each parameter's `assumption` name."""
    stated_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    stated_at: Mapped[datetime] = mapped_column(default=now)
    stated_by: Mapped[User] = relationship(lazy="joined")


class Member(InProject, Table):
    __tablename__ = "members"
    __table_args__ = (UniqueConstraint("project_id", "name"), Index(None, "project_id", "storey"))

    name: Mapped[str]
    storey: Mapped[str | None]
    place: Mapped[str | None]
    method: Mapped[str]
    project: Mapped[Project] = relationship(lazy="joined")
    revisions: Mapped[list[DesignRevision]] = relationship(lazy="selectin", order_by=DesignRevision.number)

    @property
    def revision(self) -> DesignRevision | None:
        return self.revisions[-1] if self.revisions else None

    @property
    def assumptions(self) -> JsonObject:
        return self.revision.assumptions if self.revision else {}

    @property
    def assumption_fields(self) -> list[Field]:
        """All optional, since a design may come in parts. Each check asks for its own when it is opened."""
        return list(_assumption_fields(self.method))

    @property
    def assumptions_text(self) -> Text:
        return SEMICOLON.join(
            label + COLON + value for label, value in stated_values(self.assumption_fields, self.assumptions)
        )

    @property
    def design_values(self) -> Values:
        """Its assumptions parsed, so that "15" and "15.0 mm" are alike."""
        return dict(_design_values(self.method, json.dumps(self.assumptions)))


@cache
def _assumption_fields(method: str) -> tuple[Field, ...]:
    return tuple(design_fields(method))


@lru_cache(maxsize=1000)
def _design_values(method: str, assumptions_json: str) -> Values:
    """A lot's plan asks for each member's dozens of times."""
    return parse_stored(_assumption_fields(method), json.loads(assumptions_json))


def add_member(database: Database, user: User, project_id: int, typed: Typed) -> Member:
    with action(database, "member.add", user.id) as act:
        enter_project(act, user, project_id, Permission.DESIGN)
        values = parse_values(MEMBER_FIELDS, typed)
        if act.session.scalar(select(Member.id).filter_by(project_id=project_id, name=values["name"])):
            raise NAME.refuse(Text("there is already a member {name}", "已有构件{name}"), name=quoted(values["name"]))
        member = Member(project_id=project_id, **values)
        act.session.add(member)
    return member


def get_member(
    database: Database, user: User, member_id: int, permission: Permission = Permission.VIEW
) -> tuple[Member, Rights]:
    with database.read() as session:
        return load_to_view(session, user, Member, member_id, permission)


def list_members(database: Database, user: User, project_id: int) -> Sequence[Member]:
    with database.read() as session:
        require(session, user, project_id, Permission.VIEW)
        return session.scalars(select(Member).filter_by(project_id=project_id).order_by(Member.id)).all()
