"""What reading a file takes and gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

from importers import Cell, ReadError, Table
from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.sheets.cells import UnitNeededError, place


@dataclass(frozen=True)
class FileChoices:
    """The user's answers, where a file leaves something open."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """A heading by field name."""
    units: Mapping[str, str] = field(default_factory=dict)
    """A unit by field name, for a column that states none."""
    ignored: Sequence[str] = ()
    key: str | None = None
    """The heading of the column that names each row's batch or member."""

    def __bool__(self) -> bool:
        return bool(self.sheet or self.columns or self.units or self.ignored or self.key)


@dataclass(frozen=True)
class MappedColumn:
    field: str
    """One field has several columns where specimens run across the sheet."""
    heading: str
    cell: str
    unit: str
    """As the file states it or the user chose it; empty if neither does."""


@dataclass(frozen=True)
class RowLeftOut:
    row: int
    """From 1, as a spreadsheet counts."""
    text: str
    why: Text
    column: str = ""
    """Where a table runs across the sheet, it is this column that was left out, and `row` is its number."""

    @property
    def place(self) -> Text:
        return Text(f"column {self.column}", f"{self.column} 列") if self.column else place("", self.row)


@dataclass(frozen=True)
class FileLayout:
    """How a file was understood, for the user to confirm."""

    fingerprint: str
    """The same for files of one check under the same headings, whatever their readings and the choices made."""
    choices: FileChoices
    """Those in force: given, or recalled."""
    sheet: str
    sheets: Sequence[str]
    headings: Sequence[str]
    mapping: Sequence[MappedColumn]
    unmapped: Sequence[str]
    left_out: Sequence[RowLeftOut]
    keys: Sequence[MappedColumn]
    """The columns that name a batch or a member. The field is the Key's name, or "key" for a chosen column."""
    notices: list[Text]


class FileError(InputError):
    """Bad input in a file. It lists the sheets and headings, for a form to offer them."""

    sheets: Sequence[str] = ()
    headings: Sequence[str] = ()
    mapping: Sequence[MappedColumn] = ()
    """As far as it was found."""
    fingerprint = ""
    choices = FileChoices()
    has_remedy = False
    """FileChoices can settle it, with no change to the file."""
    needs_unit = False
    """The column of its `field` states no unit."""

    @classmethod
    def of(cls, fault: ReadError | InputError) -> Self:
        if isinstance(fault, ReadError):
            error = cls(Text(fault.en, fault.zh))
            error.place = place(fault.sheet, cell=fault.cell)
        else:
            error = cls(fault.problem, fault.field)
            error.label, error.place = fault.label, fault.place
            error.needs_unit = isinstance(fault, UnitNeededError)
        return error


@dataclass(frozen=True)
class FileReadings:
    readings: list[dict[str, str]]
    """As a person would type them, with the unit where it is not the field's own."""
    table: Table
    notices: list[Text]
    layout: FileLayout
    keys: Mapping[str, Sequence[str]]
    """By Key name: the batches or members that the file names, in a column or a box, if it was not split by them."""

    @property
    def sheet(self) -> str:
        return self.layout.sheet

    def main_cell(self, index: int) -> Cell:
        """That of the reading's first measurement."""
        cells = [cell for name in self._measured if (cell := self.table.cell(index, name))]
        return next((cell for cell in cells if cell.text), cells[0])

    def address(self, index: int) -> str:
        table = self.table
        if len(self._measured) > 1:
            return self.main_cell(index).address
        column = table.body.slots[table.slot_numbers[index]][self._measured[0]]
        return table.body.sheet.address(table.rows[index], column.position)

    def locate(self, error: InputError, index: int) -> None:
        """Point an error in the reading at this index to its row, and to its cell if the file has that column."""
        cell = self.table.cell(index, error.field or "")
        shown = cell or self.main_cell(index)
        error.place = place(self.sheet, shown.in_file[0] + 1, shown.address if cell or shown.is_turned else "")

    @cached_property
    def _measured(self) -> list[str]:
        return [
            name for name, each in self.table.body.wanted.items() if each.is_measurement and name in self.table.texts
        ]


@dataclass(frozen=True)
class KeyedReadings:
    parts: Mapping[str, FileReadings]
    """By the batch or member as the file writes it, in the file's order."""
    unknown: Mapping[str, str]
    """The keys that have readings but no parameters, each with its first cell. Their readings are in no part."""
    layout: FileLayout
