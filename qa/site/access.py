"""Roles per project, and what each allows. Without a role there is no access, for administrators too."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import TypeVar

from sqlalchemy import ForeignKey, bindparam, select
from sqlalchemy.orm import Mapped, Session, mapped_column, relationship

from qa.checks.fields import Option
from qa.checks.text import Text
from qa.site.accounts import User
from qa.site.audit import Action
from qa.site.errors import ForbiddenError, NotFoundError
from qa.site.prepared import Prepared
from qa.site.tables import Table


class Permission(Enum):
    VIEW = auto()
    RECORD = auto()
    """Log batches, open inspections, and add or void readings."""
    DESIGN = auto()
    """Add members and state their design assumptions."""
    MANAGE = auto()
    """Edit the project and give roles."""
    WITNESS = auto()
    """Record samples, photograph concealed work, and draw sample locations."""
    SUPERVISE = auto()
    """Release batches, accept lots, approve voids, and close nonconformities."""
    RECHECK = auto()
    """Close a nonconformity by the designer's re-check."""
    CLOSE = auto()
    """Close a nonconformity by some route."""


ROLES = (
    Option("manager", Text("Manager", "项目管理员")),
    Option("inspector", Text("Inspector", "质检员")),
    Option("lab", Text("Lab", "试验员")),
    Option("supervisor", Text("Supervisor", "监理")),
    Option("designer", Text("Designer", "设计")),
    Option("viewer", Text("Viewer", "查阅")),
)
_ROLES_WITH = {
    Permission.VIEW: {role.value for role in ROLES},
    Permission.RECORD: {"manager", "inspector", "lab"},
    Permission.DESIGN: {"manager", "designer"},
    Permission.MANAGE: {"manager"},
    Permission.WITNESS: {"manager", "inspector", "lab", "supervisor"},
    Permission.SUPERVISE: {"supervisor"},
    Permission.RECHECK: {"designer"},
    Permission.CLOSE: {"supervisor", "designer"},
}


class ProjectRole(Table):
    __tablename__ = "project_roles"

    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), primary_key=True, index=True)
    role: Mapped[str] = mapped_column(primary_key=True)
    user: Mapped[User] = relationship(lazy="joined")


_ROLES = Prepared(select(ProjectRole.role).filter_by(project_id=bindparam("project_id"), user_id=bindparam("user_id")))


class InProject:
    """A table whose rows belong to one project."""

    __tablename__: str
    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-2)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), index=True, sort_order=-1)


Row = TypeVar("Row", bound=InProject)


@dataclass(frozen=True)
class Rights:
    roles: frozenset[str]

    def allow(self, permission: Permission) -> bool:
        return bool(self.roles & _ROLES_WITH[permission])


def require(session: Session, user: User, project_id: int, permission: Permission) -> Rights:
    if session.autoflush:
        session.flush()
    roles = _ROLES.rows(session.connection(), project_id=project_id, user_id=user.id)
    rights = Rights(frozenset(role for (role,) in roles))
    if not rights.roles:
        raise NotFoundError
    if not rights.allow(permission):
        raise ForbiddenError
    return rights


def enter_project(act: Action, user: User, project_id: int, permission: Permission) -> None:
    act.enter(project_id)
    require(act.session, user, project_id, permission)


def load_to_view(
    session: Session, user: User, table: type[Row], row_id: int, permission: Permission = Permission.VIEW
) -> tuple[Row, Rights]:
    row = session.get(table, row_id)
    if row is None:
        raise NotFoundError
    return row, require(session, user, row.project_id, permission)


def load_to_change(act: Action, user: User, table: type[Row], row_id: int, permission: Permission) -> Row:
    """The row is read only once its project is locked."""
    enter_project_of(act, user, table, row_id, permission)
    return act.session.get_one(table, row_id)


def enter_project_of(act: Action, user: User, table: type[InProject], row_id: int, permission: Permission) -> None:
    found = _project_of(table.__tablename__).rows(act.flushed(), row_id=row_id)
    if not found:
        raise NotFoundError
    enter_project(act, user, found[0][0], permission)


@cache
def _project_of(table_name: str) -> Prepared:
    columns = Table.metadata.tables[table_name].c
    return Prepared(select(columns.project_id).where(columns.id == bindparam("row_id")))
