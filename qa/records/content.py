"""What an inspection record says, apart from how it is laid out."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from qa.checks.declaration import Check, Typed
from qa.checks.result import Result
from qa.checks.tables import ReadingTable
from qa.checks.text import EMPTY, Text

Box = tuple[Text, Text | str]


@dataclass(frozen=True)
class Head:
    """Who and what. Whatever is blank is printed as a box to fill in by hand."""

    number: str = ""
    project: str = ""
    owner: str = ""
    contractor: str = ""
    supervision_firm: str = ""
    design_firm: str = ""
    testing_lab: str = ""
    subject: Text = EMPTY
    tested_on: str = ""
    instrument: str = ""
    witness: str = ""
    more: Sequence[Box] = ()
    is_demo: bool = False


@dataclass(frozen=True)
class RecordContent:
    check: Check
    params: Typed
    table: ReadingTable
    result: Result
    printed_at: str
    head: Head = field(default_factory=Head)
    remarks: Sequence[Text] = ()
    """About the data: source files, rows left out, amendments."""
    cautions: Sequence[Text] = ()
    """Printed beside the verdict."""


def source_remark(file_name: str, sheet: str, notices: Sequence[Text]) -> Text:
    source = Text("Readings from the file ", "数据来源文件：") + file_name + (f" [{sheet}]" if sheet else "")
    return Text(". ", "。").join([source, *notices]) + Text(".", "。")
