"""What managers and administrators do to other people's accounts. A `user` of None is whoever runs the server."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, and_, func, or_, select, true
from sqlalchemy.orm import Session

from qa.checks.declaration import Typed
from qa.checks.errors import InputError
from qa.checks.fields import parse_values
from qa.checks.text import Text
from qa.site import accounts, login_limits
from qa.site.access import Permission, ProjectRole, enter_project, require
from qa.site.accounts import FULL_NAME, USER_NAME, Token, User
from qa.site.audit import INSTALLATION_CHAIN, Action, action
from qa.site.database import Database
from qa.site.errors import ForbiddenError, NotFoundError
from qa.site.projects import ROLE
from qa.site.signing.keys import retire_key
from qa.site.tables import now

NEW_USER_FIELDS = (USER_NAME, FULL_NAME, ROLE)
PAGE_SIZE = 30


@dataclass(frozen=True)
class Teammate:
    user: User
    roles: list[str]
    is_in_my_care: bool


@dataclass(frozen=True)
class UserPage:
    users: Sequence[User]
    total: int
    number: int
    last: int


def add_to_team(database: Database, user: User, project_id: int, typed: Typed, password: str) -> User:
    """A new account with its first role."""
    values = parse_values(NEW_USER_FIELDS, typed)
    person = accounts.new_user(values["name"], password, values["full_name"] or "", is_admin=False, temporary=True)
    person.created_by_id = user.id
    with action(database, "user.add", user.id) as act:
        accounts.enter_as(act, user)
        enter_project(act, user, project_id, Permission.MANAGE)
        accounts.store_user(act.session, person)
        act.session.add(ProjectRole(project_id=project_id, user_id=person.id, role=values["role"]))
    return person


def reset_password(database: Database, user: User | None, name: str, password: str, *, temporary: bool = True) -> User:
    password_hash = accounts.hash_password(password)
    with action(database, "user.reset_password", user.id if user else None) as act:
        person = _load_to_change(act, user, name)
        if user and user.id == person.id:  # or an unattended tablet would be enough to take the account
            raise InputError(Text("Change your own password on your account page.", "请在“我的账户”中修改本人密码。"))
        person.password_hash, person.must_change_password = password_hash, temporary
        retire_key(act.session, person.id)  # only the forgotten password could open it
        _revoke_tokens(act.session, person)
    login_limits.forgive(database, person.name)  # whoever forgot a password has usually used up the attempts
    return person


def disable_user(database: Database, user: User | None, name: str) -> User:
    with action(database, "user.disable", user.id if user else None) as act:
        person = _load_to_change(act, user, name)
        administrators = act.session.scalars(select(User.id).filter_by(is_admin=True, disabled_at=None)).all()
        if administrators == [person.id]:
            raise InputError(Text("The last administrator cannot be disabled.", "不能停用最后一名系统管理员。"))
        if not person.disabled_at:
            person.disabled_at, person.disabled_by_id = now(), user.id if user else None
            person.login_generation += 1
            _revoke_tokens(act.session, person)
    return person


def enable_user(database: Database, user: User | None, name: str) -> User:
    with action(database, "user.enable", user.id if user else None) as act:
        person = _load_to_change(act, user, name)
        if user and person.disabled_at and not may_enable(user, person):
            raise ForbiddenError
        person.disabled_at = person.disabled_by_id = None
    return person


def may_enable(user: User, person: User) -> bool:
    """Of an account in one's care. A manager does not overrule an administrator."""
    return user.is_admin or person.disabled_by_id == user.id


def get_person(database: Database, user: User, user_id: int) -> User:
    with database.read() as session:
        person = session.scalar(select(User).where(User.id == user_id, _in_care_of(user)))
    if person is None:
        raise NotFoundError if user.is_admin else ForbiddenError
    return person


def list_team(database: Database, user: User, project_id: int) -> list[Teammate]:
    held = select(User, ProjectRole.role).join(ProjectRole).where(ProjectRole.project_id == project_id)
    team: dict[int, Teammate] = {}
    with database.read() as session:
        require(session, user, project_id, Permission.MANAGE)
        in_care = set(session.scalars(held.with_only_columns(User.id).where(_in_care_of(user))))
        for person, role in session.execute(held.order_by(User.id, ProjectRole.role)):
            team.setdefault(person.id, Teammate(person, [], person.id in in_care)).roles.append(role)
    return list(team.values())


def list_users(database: Database, user: User, query: str = "", page: int = 1) -> UserPage:
    if not user.is_admin:
        raise ForbiddenError
    words = "".join(char if char.isprintable() else " " for char in query[:200]).split()
    matching = [
        or_(User.name.contains(word.casefold(), autoescape=True), User.full_name.icontains(word, autoescape=True))
        for word in words
    ]
    with database.read() as session:
        total = session.execute(select(func.count(User.id)).where(*matching)).scalar_one()
        last = max(1, math.ceil(total / PAGE_SIZE))
        page = min(max(page, 1), last)
        found = select(User).where(*matching).order_by(User.name).offset((page - 1) * PAGE_SIZE).limit(PAGE_SIZE)
        return UserPage(session.scalars(found).all(), total, page, last)


def _in_care_of(user: User) -> ColumnElement[bool]:
    """The accounts that a user may reset and disable. Whoever resets an account can log in as it.

    So a manager has only those that they created, as any manager can give any account a role, and only while
    those have no role in a project that the manager does not manage.
    """
    if user.is_admin:
        return true()
    managed = select(ProjectRole.project_id).filter_by(user_id=user.id, role="manager").correlate(None)
    elsewhere = select(ProjectRole.user_id).where(ProjectRole.project_id.not_in(managed)).correlate(None)
    return and_(managed.exists(), User.created_by_id == user.id, ~User.is_admin, User.id.not_in(elsewhere))


def _load_to_change(act: Action, user: User | None, name: str) -> User:
    if user is None:
        act.enter(INSTALLATION_CHAIN)
        return accounts.user_named(act.session, name)
    in_care = _in_care_of(accounts.enter_as(act, user))
    person = act.session.scalar(select(User).where(User.name == name, in_care))
    if person is None:
        raise ForbiddenError
    return person


def _revoke_tokens(session: Session, person: User) -> None:
    for token in session.scalars(select(Token).filter_by(user_id=person.id, revoked_at=None)):
        token.revoked_at = now()
