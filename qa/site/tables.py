"""What every table shares. The tables themselves stand with their subjects."""

import json
from datetime import UTC, datetime
from typing import Any, ClassVar

from sqlalchemy import JSON, DateTime, Dialect, MetaData, Text, TypeDecorator
from sqlalchemy.orm import DeclarativeBase

JsonObject = dict[str, Any]
SECRET = {"secret": True}
"""As a column's `info`: the audit entry holds only the value's digest."""


class UtcTime(TypeDecorator[datetime]):
    """Stored without a zone, which SQLite cannot keep, and always in UTC."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value.astimezone(UTC).replace(tzinfo=None) if value else None

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value.replace(tzinfo=UTC) if value else None


class Encoded(str):
    """For a JSON column: JSON already, and stored as it is."""


def encode_json(value: object) -> str:
    return str(value) if isinstance(value, Encoded) else json.dumps(value)


class Table(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar = {datetime: UtcTime, str: Text, JsonObject: JSON}

    append_only: ClassVar[bool] = False
    """Its rows are never updated or deleted."""
    permanent: ClassVar[bool] = False
    """Its rows are never deleted."""
    audited: ClassVar[bool] = True
    """False for scratch that no verdict rests on: it is in no audit entry, and verification passes it by."""


def now() -> datetime:
    return datetime.now(UTC)
