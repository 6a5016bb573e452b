"""How often a password may be guessed, or a stranger may ask for costly work.

The count is in the database, so that it holds across servers. These writes are outside `audit.action`:
whoever has no account must not be able to grow the audit log.
"""

import hashlib
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from ipaddress import IPv6Address, IPv6Network

from sqlalchemy import ColumnElement, delete, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from qa.checks.text import Text
from qa.site.database import Database, lock
from qa.site.errors import SiteError
from qa.site.tables import Table, now

WINDOW = timedelta(minutes=15)
PER_NAME = 5
PER_ADDRESS = 50
"""Higher, as a whole site office may share one address."""
_LOCK = -2


class LoginAttempt(Table):
    """One that failed, or whose password is still being checked. Also a stranger's use of a `Ration`."""

    __tablename__ = "login_attempts"
    audited = False

    id: Mapped[int] = mapped_column(primary_key=True)
    name_digest: Mapped[str] = mapped_column(index=True)
    """Not the name itself: people type their password there by mistake."""
    address: Mapped[str] = mapped_column(index=True)
    at: Mapped[datetime] = mapped_column(index=True)


class TooManyAttemptsError(SiteError):
    def __init__(self, wait: timedelta, why: Text) -> None:
        self.seconds = max(1, math.ceil(wait.total_seconds()))
        minutes = math.ceil(self.seconds / 60)
        unit = "minute" if minutes == 1 else "minutes"
        super().__init__(why + Text(f". Try again in {minutes} {unit}.", f"，请 {minutes} 分钟后再试。"))


@dataclass(frozen=True)
class Ration:
    """What one address may ask for within the window, without an account."""

    name: str
    most: int
    refusal: Text


SETUPS = Ration("setup", 20, Text("Too many attempts", "尝试次数过多"))
VERIFICATIONS = Ration("verify", 300, Text("Too many verifications from this address", "该网络地址的核验次数过多"))


def count_attempt(database: Database, name: str, address: str) -> None:
    """Call it before the password is checked, so that parallel attempts cannot all find room under the limit."""
    attempt = LoginAttempt(name_digest=_digest(name), address=_client(address))
    limits = {"name_digest": PER_NAME, "address": PER_ADDRESS}
    _count(database, attempt, limits, Text("Too many wrong passwords", "密码错误次数过多"))


def count_use(database: Database, ration: Ration, address: str) -> None:
    """Under the ration's name, so that it uses up neither the address's logins nor another ration."""
    use = LoginAttempt(name_digest=ration.name, address=f"{ration.name} {_client(address)}")
    _count(database, use, {"address": ration.most}, ration.refusal)


def _count(database: Database, attempt: LoginAttempt, limits: Mapping[str, int], refusal: Text) -> None:
    """`limits` says, by column, how many rows may be like this one."""
    with _locked(database) as session:
        attempt.at = now()
        session.execute(delete(LoginAttempt).where(LoginAttempt.at <= attempt.at - WINDOW))
        blocking = [
            _nth_newest(session, getattr(LoginAttempt, column) == getattr(attempt, column), most)
            for column, most in limits.items()
        ]
        if any(blocking):  # a refusal is not counted, so the wait that it names is true
            raise TooManyAttemptsError(max(filter(None, blocking)) + WINDOW - attempt.at, refusal)
        session.add(attempt)


def forgive(database: Database, name: str, address: str | None = None) -> None:
    """Forget a name's attempts from one address, or from all. Those on other names still count for the address."""
    attempts = delete(LoginAttempt).filter_by(name_digest=_digest(name))
    with _locked(database) as session:
        session.execute(attempts if address is None else attempts.filter_by(address=_client(address)))


@contextmanager
def _locked(database: Database) -> Iterator[Session]:
    with database.turn_to_write(), Session(database.writer) as session, session.begin():
        lock(session.connection(), _LOCK)
        yield session


def _nth_newest(session: Session, which: ColumnElement[bool], nth: int) -> datetime | None:
    times = select(LoginAttempt.at).where(which).order_by(LoginAttempt.at.desc())
    return session.scalar(times.offset(nth - 1).limit(1))


def _client(address: str) -> str:
    """An IPv6 client may take any address in its /64."""
    try:
        parsed = IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or IPv6Network((int(parsed), 64), strict=False))


def _digest(name: str) -> str:
    return hashlib.sha256(name.encode(errors="replace")).hexdigest()
