"""Tells a database that cannot serve just now from a fault in the program."""

import errno
import re
import sqlite3
from enum import Enum

from sqlalchemy import exc

from qa.checks.text import Text


class Outage(Enum):
    DOWN = Text("The database does not answer.", "数据库没有响应。")
    BUSY = Text("The database is locked by other work.", "数据库正被其他操作占用。")
    FULL = Text("The disk is full, or cannot be written to.", "磁盘已满或无法写入。")
    DAMAGED = Text("The database is damaged.", "数据库已损坏。")


_SQLITE = {
    sqlite3.SQLITE_BUSY: Outage.BUSY,
    sqlite3.SQLITE_LOCKED: Outage.BUSY,
    sqlite3.SQLITE_PROTOCOL: Outage.BUSY,
    sqlite3.SQLITE_FULL: Outage.FULL,
    sqlite3.SQLITE_IOERR_WRITE: Outage.FULL,  # as under a quota
    sqlite3.SQLITE_IOERR_FSYNC: Outage.FULL,
    sqlite3.SQLITE_IOERR_TRUNCATE: Outage.FULL,
    sqlite3.SQLITE_IOERR_SHMOPEN: Outage.FULL,
    sqlite3.SQLITE_IOERR_SHMSIZE: Outage.FULL,
    sqlite3.SQLITE_READONLY: Outage.FULL,
    sqlite3.SQLITE_IOERR: Outage.DOWN,
    sqlite3.SQLITE_CANTOPEN: Outage.DOWN,
    sqlite3.SQLITE_CORRUPT: Outage.DAMAGED,
    sqlite3.SQLITE_NOTADB: Outage.DAMAGED,
}
# By SQLSTATE, or else by its class.
_POSTGRESQL = {
    "08": Outage.DOWN,  # the connection
    "25006": Outage.FULL,  # read-only, which is what a hosted database becomes when it is full
    "25P03": Outage.DOWN,  # this server was silent for too long
    "40": Outage.BUSY,  # a deadlock
    "53100": Outage.FULL,
    "53": Outage.BUSY,  # memory or connections
    "55P03": Outage.BUSY,  # waited too long for a lock
    "57014": Outage.BUSY,  # cancelled
    "57": Outage.DOWN,  # shut down
    "58": Outage.DOWN,  # its system
    "XX001": Outage.DAMAGED,
    "XX002": Outage.DAMAGED,
}
_UNWRITTEN = re.compile("(PANIC: +)?could not (extend|write|create|fsync|fdatasync) .*file")
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def outage_of(error: BaseException) -> Outage | None:
    cause = getattr(error, "orig", error)
    if isinstance(cause, sqlite3.Error):
        code = getattr(cause, "sqlite_errorcode", 0)
        return _SQLITE.get(code) or _SQLITE.get(code & 0xFF)
    if state := getattr(cause, "sqlstate", None):
        if state == "XX000" and _UNWRITTEN.match(str(cause)):  # a quota has no state of its own
            return Outage.FULL
        hung_up = Outage.DOWN if getattr(error, "connection_invalidated", False) else None
        return _POSTGRESQL.get(state) or _POSTGRESQL.get(state[:2]) or hung_up
    if isinstance(error, exc.OperationalError | exc.InterfaceError):  # with no state, PostgreSQL never replied
        return Outage.DOWN
    if isinstance(error, exc.TimeoutError):  # every connection of the pool is in use
        return Outage.BUSY
    return Outage.FULL if isinstance(error, OSError) and error.errno in _NO_ROOM else None


def cause_of(error: BaseException) -> str:
    """The driver's own first line. The statement and any row's values come after it."""
    return str(getattr(error, "orig", error)).partition("\n")[0]
