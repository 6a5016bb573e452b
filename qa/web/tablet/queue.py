"""Takes in one inspection's part of a tablet's queue, in the order typed, and says what became of each entry."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from itertools import groupby
from typing import Any
from uuid import UUID

from marshmallow import EXCLUDE, Schema, ValidationError, fields, validate

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.site.errors import ConflictError, ForbiddenError, NotFoundError
from qa.site.tables import now
from qa.site.tablets import receiving
from qa.site.tablets.clock import Stamp
from qa.site.tablets.receiving import Outcome, SentReading
from qa.web.api.fields import ID
from qa.web.context import database, user
from qa.web.tablet.forms import Data

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MOST_MS = 1e13  # the year 2286
_ROLE_GONE = Text(
    "You no longer have a role that records in this project. Ask its manager, then send it again.",
    "您在该工程已没有录入权限。请联系项目管理员后重新上传。",
)
_NOT_STARTED = Text("Its inspection is not on the server.", "所属检验尚未在服务器上建立。")
_UNREADABLE = Text("The server could not read this entry.", "服务器无法读取这条记录。")


def _milliseconds(**options: Any) -> fields.Float:
    return fields.Float(validate=validate.Range(-_MOST_MS, _MOST_MS), **options)


class BatchSchema(Schema):
    owner = fields.String(required=True)
    sent_at = _milliseconds(required=True)
    inspection_id = fields.Integer(load_default=None, validate=ID)
    start_id = fields.UUID(load_default=None)
    entries = fields.List(fields.Dict(), required=True, validate=validate.Length(max=receiving.MOST_IN_A_BATCH))


class _EntrySchema(Schema):
    """Queues outlive releases: a field is only ever added, and with a default."""

    class Meta:
        unknown = EXCLUDE

    id = fields.UUID(required=True)
    typed_at = _milliseconds(required=True)
    contact_at = _milliseconds(load_default=None)
    behind_ms = _milliseconds(load_default=None)


class _ReadingSchema(_EntrySchema):
    values = fields.Dict(required=True)
    after_id = fields.UUID(load_default=None)


class _VoidSchema(_EntrySchema):
    reading_id = fields.UUID(required=True)
    reason = fields.String(required=True)


class _StartSchema(_EntrySchema):
    project_id = fields.Integer(required=True, validate=ID)
    kind = fields.String(required=True)
    params = fields.Dict(required=True)
    details = fields.Dict(required=True)
    links = fields.Dict(
        fields.String(validate=validate.OneOf(("member_id", "batch_id", "lot_id", "instrument_id"))),
        fields.Integer(validate=ID),
        required=True,
    )


_SCHEMAS = {"reading": _ReadingSchema(), "void": _VoidSchema(), "start": _StartSchema()}


def refusal(error: InputError | ConflictError | ForbiddenError | NotFoundError) -> Outcome:
    if isinstance(error, InputError):
        return Outcome.of_bad_input(error)
    return Outcome("conflict", error.message) if isinstance(error, ConflictError) else Outcome("forbidden", _ROLE_GONE)


class Intake:
    def __init__(self, batch: Data) -> None:
        self.behind = now() - _moment(batch["sent_at"])
        self.inspection_id: int | None = batch["inspection_id"]
        if self.inspection_id is None and batch["start_id"]:
            self.inspection_id = receiving.started_as(database(), batch["start_id"])

    def take(self, entries: Sequence[Data]) -> list[Outcome]:
        outcomes = []
        for kind, run in groupby(map(_read, entries), key=lambda entry: entry["type"]):
            alike = list(run)
            for together in [alike] if kind == "reading" else [[each] for each in alike]:
                try:
                    outcomes += self._take(kind, together)
                except (InputError, ConflictError, ForbiddenError, NotFoundError) as error:
                    outcomes += [refusal(error)] * len(together)
        return outcomes

    def _take(self, kind: str | None, entries: Sequence[Data]) -> list[Outcome]:
        entry = entries[0]
        if kind is None:
            raise InputError(_UNREADABLE)
        if kind == "start":
            parts = (entry[name] for name in ("id", "project_id", "kind", "params", "details", "links"))
            start_id, project_id, check, params, details, links = parts
            started_at = _stamp(entry).earliest(now(), self.behind)
            self.inspection_id = receiving.receive_start(
                database(), user(), start_id, project_id, check, params, details, links, started_at
            )
        elif self.inspection_id is None:
            raise ConflictError(_NOT_STARTED)
        elif kind == "void":
            reading_id: UUID = entry["reading_id"]
            receiving.receive_void(database(), user(), self.inspection_id, reading_id, entry["reason"])
        else:
            sent = [SentReading(each["id"], each["values"], _stamp(each), each["after_id"]) for each in entries]
            return receiving.receive_readings(database(), user(), self.inspection_id, sent, self.behind)
        return [Outcome("stored")]


def _read(entry: Data) -> Data:
    try:
        return {**_SCHEMAS[str(entry.get("type"))].load(entry), "type": entry["type"]}
    except (KeyError, ValidationError):
        return {"type": None}


def _moment(since_epoch_ms: float) -> datetime:
    return _EPOCH + timedelta(milliseconds=since_epoch_ms)


def _stamp(entry: Data) -> Stamp:
    contact_at = None if entry["contact_at"] is None else _moment(entry["contact_at"])
    behind = None if entry["behind_ms"] is None else timedelta(milliseconds=entry["behind_ms"])
    return Stamp(_moment(entry["typed_at"]), contact_at, behind)
