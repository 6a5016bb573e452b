"""Readings from a file: all of them or none, with the original kept."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from uuid import uuid4

from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.sheets import FileChoices, FileReadings, read_readings
from qa.site.access import Permission, load_to_view
from qa.site.accounts import User
from qa.site.attachments import Attachment, attach, plain_file_name
from qa.site.audit import action
from qa.site.database import Database
from qa.site.inspections.judging import all_readings, counted, load_unfrozen
from qa.site.inspections.readings import append_readings, same_values
from qa.site.inspections.tables import Inspection, Reading, Upload

# A file that repeats this much of an earlier one, cell for cell, is that table again and not new specimens.
_SAME_TABLE_SHARE = 0.8


def upload_readings(
    database: Database, user: User, inspection_id: int, file_name: str, data: bytes, choices: FileChoices | None = None
) -> int:
    """Returns how many readings were added: none, for a file that is already in."""
    with database.read() as session:
        inspection, _ = load_to_view(session, user, Inspection, inspection_id, Permission.RECORD)
    check = inspection.check
    found = read_readings(check, check.parse_params(inspection.params), data, choices)  # slow, so before the lock

    with action(database, "readings.upload", user.id) as act:
        inspection = load_unfrozen(act, user, inspection_id)
        stored = all_readings(act.session, inspection)
        repeats = _repeats(check, found, stored)
        fresh = [index for index in range(len(found.readings)) if index not in repeats]
        if not fresh:
            return 0
        notices = list(found.notices)
        if repeats:
            skipped = Text(
                "{n} readings were in an earlier file, and were not added again", "{n} 条读数此前已导入，未重复添加"
            )
            notices.append(skipped.format(n=len(repeats)))
        upload = Upload(
            project_id=inspection.project_id,
            inspection_id=inspection_id,
            attachment_id=attach(act.session, inspection.project_id, data),
            file_name=plain_file_name(file_name),
            sheet=found.sheet,
            notices=[asdict(notice) for notice in notices],
            uploaded_by_id=user.id,
        )
        act.session.add(upload)
        act.session.flush()
        new = [
            Reading(id=uuid4(), values=found.readings[index], upload_id=upload.id, source_cell=found.address(index))
            for index in fresh
        ]
        try:
            append_readings(act.session, user, inspection, stored, new)
        except InputError as error:
            found.locate(error, fresh[(error.row or 0) - len(counted(stored)) - 1])
            raise
    return len(new)


def _repeats(check: Check, found: FileReadings, stored: Sequence[Reading]) -> set[int]:
    """Which of the file's readings an earlier upload brought. One whose readings are all void may come again."""
    earlier: dict[int, list[Reading]] = defaultdict(list)
    for reading in stored:
        if reading.upload_id:
            earlier[reading.upload_id].append(reading)
    repeats: set[int] = set()
    for readings in filter(counted, earlier.values()):
        unmatched = {reading.source_cell: reading.values for reading in readings}
        same = {
            index
            for index, values in enumerate(found.readings)
            if same_values(check, unmatched.get(found.address(index), {}), values)
        }
        # The same table may also have moved on its sheet, or come in another format.
        in_order = zip(readings, found.readings, strict=False)
        if len(readings) <= len(found.readings) and all(same_values(check, old.values, new) for old, new in in_order):
            same |= set(range(len(readings)))
        if len(same) >= _SAME_TABLE_SHARE * len(readings):
            repeats |= same
    return repeats


def get_original(database: Database, user: User, upload_id: int) -> tuple[str, bytes]:
    """The file's name and its bytes."""
    with database.read() as session:
        upload, _ = load_to_view(session, user, Upload, upload_id)
        return upload.file_name, session.get_one(Attachment, upload.attachment_id).content
