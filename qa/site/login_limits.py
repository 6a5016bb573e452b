"""How often a password may be guessed. The count is in the database, so that it holds across servers.

These writes are outside `audit.action`: whoever has no account must not be able to grow the audit log.
"""

import hashlib
import math
from collections.abc import Iterator
from contextlib import contextmanager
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
    """One that failed, or whose password is still being checked."""

    __tablename__ = "login_attempts"
    audited = False

    id: Mapped[int] = mapped_column(primary_key=True)
    name_digest: Mapped[str] = mapped_column(index=True)
    """Not the name itself: people type their password there by mistake."""
    address: Mapped[str] = mapped_column(index=True)
    at: Mapped[datetime] = mapped_column(index=True)


class TooManyAttemptsError(SiteError):
    def __init__(self, wait: timedelta) -> None:
        self.seconds = max(1, math.ceil(wait.total_seconds()))
        minutes = math.ceil(self.seconds / 60)
        super().__init__(
            Text(
                f"Too many wrong passwords. Try again in {minutes} minute{'' if minutes == 1 else 's'}.",
                f"密码错误次数过多，请 {minutes} 分钟后再试。",
            )
        )


def count_attempt(database: Database, name: str, address: str) -> None:
    """Call it before the password is checked, so that parallel attempts cannot all find room under the limit."""
    digest, address = _digest(name), _client(address)
    with _locked(database) as session:
        moment = now()
        session.execute(delete(LoginAttempt).where(LoginAttempt.at <= moment - WINDOW))
        blocking = (
            _nth_newest(session, LoginAttempt.name_digest == digest, PER_NAME),
            _nth_newest(session, LoginAttempt.address == address, PER_ADDRESS),
        )
        if any(blocking):  # a refusal is not counted, so the wait that it names is true
            raise TooManyAttemptsError(max(filter(None, blocking)) + WINDOW - moment)
        session.add(LoginAttempt(name_digest=digest, address=address, at=moment))


def forgive(database: Database, name: str, address: str | None = None) -> None:
    """Forget a name's attempts from one address, or from all. Those on other names still count for the address."""
    attempts = delete(LoginAttempt).filter_by(name_digest=_digest(name))
    with _locked(database) as session:
        session.execute(attempts if address is None else attempts.filter_by(address=_client(address)))


@contextmanager
def _locked(database: Database) -> Iterator[Session]:
    with Session(database.writer) as session, session.begin():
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
