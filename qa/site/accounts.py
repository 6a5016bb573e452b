"""People, their passwords and their API tokens."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import datetime
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlalchemy import ForeignKey, bindparam, false, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from qa.checks.errors import InputError
from qa.checks.fields import Label, parse_values
from qa.checks.text import Text, quoted
from qa.site import login_limits
from qa.site.audit import INSTALLATION_CHAIN, Action, action
from qa.site.database import Database
from qa.site.errors import ForbiddenError, NotFoundError
from qa.site.prepared import Prepared, detached
from qa.site.signing import keys
from qa.site.tables import SECRET, Table, now

PASSWORD_LENGTHS = range(8, 1025)
HASHER = PasswordHasher()

USER_NAME = Label("name", Text("User name", "用户名"), required=True, longest=64)
FULL_NAME = Label(
    "full_name", Text("Full name", "姓名"), longest=64, hint=Text("As it appears on records", "显示在记录上")
)
PASSWORD = Label("password", Text("Password", "密码"))
OLD_PASSWORD = Label("old", Text("Current password", "当前密码"))
TOKEN_LABEL = Label("label", Text("What it is for", "用途"), longest=64)


class User(Table):
    __tablename__ = "users"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    """In lower case."""
    full_name: Mapped[str]
    password_hash: Mapped[str] = mapped_column(info=SECRET)
    is_admin: Mapped[bool]
    created_at: Mapped[datetime] = mapped_column(default=now)
    created_by_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    """None for the command line and the first administrator."""
    disabled_at: Mapped[datetime | None]
    disabled_by_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    must_change_password: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Somebody else chose it."""
    login_generation: Mapped[int] = mapped_column(default=0, server_default="0")
    """Raised on disabling, so that enabling brings no old session back."""

    @property
    def login_key(self) -> str:
        """What a browser's session holds. A new password changes it, and so ends every session."""
        return f"{self.id}:{_digest(f'login{self.login_generation}{self.password_hash}')[:32]}"


class Token(Table):
    __tablename__ = "tokens"

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    digest: Mapped[str] = mapped_column(unique=True, info=SECRET)
    created_at: Mapped[datetime] = mapped_column(default=now)
    label: Mapped[str | None]
    revoked_at: Mapped[datetime | None]


_WITH_TOKEN = Prepared(
    select(User.__table__)
    .join(Token)
    .where(Token.digest == bindparam("digest"), Token.revoked_at.is_(None), User.disabled_at.is_(None))
)


def add_user(
    database: Database,
    name: str,
    password: str,
    *,
    full_name: str = "",
    is_admin: bool = False,
    only_first: bool = False,
    temporary: bool = False,
) -> User:
    """For whoever runs the server. With `only_first`, it is refused once there is an administrator."""
    user = new_user(name, password, full_name, is_admin=is_admin, temporary=temporary)
    with action(database, "user.add", None) as act:
        act.enter(INSTALLATION_CHAIN)
        if only_first and _has_administrator(act.session):
            raise ForbiddenError
        store_user(act.session, user)
    return user


def new_user(name: str, password: str, full_name: str, *, is_admin: bool, temporary: bool) -> User:
    """Not stored yet: hashing is slow, so it is done before any lock is taken."""
    values = parse_values((USER_NAME, FULL_NAME), {"name": name, "full_name": full_name})
    return User(
        name=values["name"].casefold(),
        full_name=values["full_name"] or values["name"],
        password_hash=hash_password(password),
        is_admin=is_admin,
        must_change_password=temporary,
    )


def store_user(session: Session, user: User) -> None:
    """Under the installation's lock, so that two cannot take one name."""
    if session.scalar(select(User.id).filter_by(name=user.name)):
        raise USER_NAME.refuse(Text("{name} is taken", "{name}已被使用"), name=quoted(user.name))
    session.add(user)
    session.flush()


def set_password(database: Database, name: str, password: str) -> User:
    """For the demo, whose passwords are there to be used as they are. People's are reset, in `people`."""
    password_hash = hash_password(password)
    with action(database, "user.set_password", None) as act:
        act.enter(INSTALLATION_CHAIN)
        user = user_named(act.session, name)
        user.password_hash, user.must_change_password = password_hash, False
        keys.retire_key(act.session, user.id)
    login_limits.forgive(database, user.name)
    return user


def change_password(database: Database, user: User, old: str, new: str, address: str) -> User:
    """One's own. The old one is guessed no faster here than at the login."""
    if log_in(database, user.name, old, address) is None:
        raise OLD_PASSWORD.refuse(Text("it is wrong", "不正确"))
    if new == old:
        raise PASSWORD.refuse(Text("the new one must differ from the current one", "新密码不能与当前密码相同"))
    password_hash = hash_password(new)
    with database.read() as session:
        key = keys.current_key(session, user.id)
    private_key = keys.unseal(key.sealed, old) if key and key.sealed else None
    resealed = {key.id: keys.seal(private_key, new, HASHER)} if key and private_key else {}
    with action(database, "user.change_password", user.id) as act:
        user = enter_as(act, user)
        user.password_hash, user.must_change_password = password_hash, False
        if key := keys.current_key(act.session, user.id):
            key.sealed = resealed.get(key.id)  # one that the old password did not open is retired
    return user


def enter_as(act: Action, user: User) -> User:
    """Lock the accounts. A request that was under way when its user was disabled or reset must not undo that."""
    act.enter(INSTALLATION_CHAIN)
    current = act.session.get_one(User, user.id)
    if current.disabled_at or current.login_key != user.login_key:
        raise ForbiddenError
    return current


def issue_token(database: Database, name: str) -> str:
    """For whoever runs the server."""
    with action(database, "token.issue", None) as act:
        act.enter(INSTALLATION_CHAIN)
        user = user_named(act.session, name)
        if user.disabled_at:
            raise USER_NAME.refuse(Text("{name} is disabled", "{name}已停用"), name=quoted(name))
        return _add_token(act.session, user, None)


def create_token(database: Database, user: User, label: str) -> str:
    values = parse_values((TOKEN_LABEL,), {"label": label})
    with action(database, "token.issue", user.id) as act:
        if enter_as(act, user).must_change_password:
            raise ForbiddenError
        return _add_token(act.session, user, values["label"])


def revoke_token(database: Database, user: User, token_id: int) -> None:
    with action(database, "token.revoke", user.id) as act:
        enter_as(act, user)
        token = act.session.get(Token, token_id)
        if token is None or token.user_id != user.id:
            raise NotFoundError
        token.revoked_at = token.revoked_at or now()


def list_tokens(database: Database, user: User) -> Sequence[Token]:
    """Those that still work come first."""
    mine = select(Token).filter_by(user_id=user.id)
    with database.read() as session:
        return session.scalars(mine.order_by(Token.revoked_at.is_not(None), Token.id.desc())).all()


def log_in(database: Database, name: str, password: str, address: str) -> User | None:
    """`user_with_password`, within the limits on guessing."""
    counted = _as_stored(name) or ""  # every spelling of a name shares one count
    login_limits.count_attempt(database, counted, address)
    user = user_with_password(database, name, password)
    if user:
        login_limits.forgive(database, counted, address)
    return user


def user_with_password(database: Database, name: str, password: str) -> User | None:
    with database.read() as session:
        user = find_user(session, name)
    try:
        # An unknown name takes as long as a wrong password.
        HASHER.verify(user.password_hash if user else _decoy_hash(), password.encode(errors="replace"))
    except VerificationError:
        return None
    return user if user and not user.disabled_at else None


def user_with_token(database: Database, token: str) -> User | None:
    found = database.look_up(_WITH_TOKEN, digest=_digest(token))
    return detached(User, found[0]) if found else None


def user_with_login_key(database: Database, key: str) -> User | None:
    with database.read() as session:
        user = session.get(User, int(key.partition(":")[0]))
    return user if user and not user.disabled_at and secrets.compare_digest(user.login_key, key) else None


def has_administrator(database: Database) -> bool:
    with database.read() as session:
        return _has_administrator(session)


def find_user(session: Session, name: str) -> User | None:
    stored = _as_stored(name)
    return session.scalar(select(User).filter_by(name=stored)) if stored else None


def user_named(session: Session, name: str) -> User:
    user = find_user(session, name)
    if user is None:
        raise USER_NAME.refuse(Text("there is no user {name}", "没有用户{name}"), name=quoted(name))
    return user


def hash_password(password: str) -> str:
    if len(password) not in PASSWORD_LENGTHS:
        raise PASSWORD.refuse(Text("needs 8 to 1024 characters", "长度应为 8 至 1024 个字符"))
    return HASHER.hash(password.encode(errors="replace"))


def _as_stored(name: str) -> str | None:
    try:
        return USER_NAME.parse(name).casefold()
    except InputError:
        return None


def _has_administrator(session: Session) -> bool:
    return session.scalar(select(User.id).filter_by(is_admin=True).limit(1)) is not None


def _add_token(session: Session, user: User, label: str | None) -> str:
    """Only its digest is stored. It is random, so a fast hash is enough, and API calls stay quick."""
    token = "sqa_" + secrets.token_urlsafe(32)
    session.add(Token(user_id=user.id, digest=_digest(token), label=label))
    return token


@cache
def _decoy_hash() -> str:
    return HASHER.hash(secrets.token_hex())


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
