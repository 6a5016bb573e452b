"""The files that readings came from."""

from dataclasses import dataclass

from importers import ReadError, read_sheets
from importers.grid import address
from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.sheets import FileChoices
from qa.sheets.reading import vocabulary_of
from qa.site.access import load_to_view
from qa.site.accounts import User
from qa.site.attachments import Attachment
from qa.site.database import Database
from qa.site.errors import NotFoundError
from qa.site.imports.committing import import_files
from qa.site.imports.order import Order
from qa.site.imports.viewing import inspection_to_feed
from qa.site.inspections.tables import Inspection, Upload, with_subject

_ROWS_AT_TOP, _ROWS_AROUND, _COLUMNS_AROUND = 8, 6, 20


@dataclass(frozen=True)
class Excerpt:
    """The top of an original's sheet, and the rows around one cell."""

    upload: Upload
    inspection: Inspection
    letters: list[str]
    rows: dict[int, list[str]]
    """By number, from 1."""


def upload_readings(
    database: Database, user: User, inspection_id: int, file_name: str, data: bytes, choices: FileChoices | None = None
) -> int:
    """An import with no preview. Returns how many readings were added: none, for a file that is already in."""
    inspection = inspection_to_feed(database, user, inspection_id)
    order = Order(inspection_id, choices=choices or FileChoices())
    return int(import_files(database, user, inspection.project_id, order, [(file_name, data)]).summary["added"])


def get_original(database: Database, user: User, upload_id: int) -> tuple[str, bytes]:
    """The file's name and its bytes."""
    with database.read() as session:
        upload, _ = load_to_view(session, user, Upload, upload_id)
        return upload.file_name, session.get_one(Attachment, upload.attachment_id).content


def get_excerpt(database: Database, user: User, upload_id: int, letters: str, number: int) -> Excerpt:
    """Read from the original again, so that it shows what the lab sent and not what was made of it."""
    with database.read() as session:
        upload, _ = load_to_view(session, user, Upload, upload_id)
        inspection = with_subject(session, upload.inspection_id)
        content = session.get_one(Attachment, upload.attachment_id).content
    try:
        sheets = read_sheets(
            content, vocabulary_of(inspection.check, inspection.check.columns, FileChoices()).recognises
        )
    except ReadError as fault:
        raise InputError(Text(fault.en, fault.zh)) from None
    sheet = next((each for each in sheets if each.name == upload.sheet), None)
    if sheet is None or not 0 < number <= len(sheet.rows):
        raise NotFoundError
    around = range(max(number - 1 - _ROWS_AROUND, 0), min(number + _ROWS_AROUND, len(sheet.rows)))
    rows = sorted({*range(min(_ROWS_AT_TOP, number)), *around})
    names = [address(0, column)[:-1] for column in range(max(len(sheet.rows[row]) for row in rows))]
    at = names.index(letters) if letters in names else 0
    columns = range(max(at - _COLUMNS_AROUND, 0), min(at + _COLUMNS_AROUND + 1, len(names)))
    cells = {row + 1: [sheet.at(row, column) for column in columns] for row in rows}
    return Excerpt(upload, inspection, [names[column] for column in columns], cells)
