"""What an inspection record says, apart from how it is laid out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from qa.checks.declaration import Check, Typed
from qa.checks.result import Result, Verdict, worst
from qa.checks.tables import ReadingTable
from qa.checks.text import EMPTY, Text
from qa.records.blocks import Block, Box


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
    instrument: Text | str = ""
    witness: str = ""
    client: str = ""
    """Who commissioned the test."""
    represents: Text = EMPTY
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
    is_held: bool = False
    """It accepts nothing, whatever its readings show."""
    known: Mapping[str, Text | str] = field(default_factory=dict)
    """By parameter: what the site's registers give for a report item that was left blank."""
    figures: Sequence[Block] = ()
    """Curves and photos, after the working."""

    @property
    def verdict(self) -> Verdict:
        return worst([self.result.verdict, Verdict.INCOMPLETE]) if self.is_held else self.result.verdict


def source_remark(file_name: str, sheet: str, notices: Sequence[Text]) -> Text:
    source = Text("Readings from the file ", "数据来源文件：") + file_name + (f" [{sheet}]" if sheet else "")
    return Text(". ", "。").join([source, *notices]) + Text(".", "。")
