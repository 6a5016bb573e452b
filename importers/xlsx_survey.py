"""One pass over a workbook's XML, for its extent, percent formats, hidden rows, errors and uncalculated formulas."""

import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from importers.grid import Uncalculated, check_extent

_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_CELL_ADDRESS = re.compile(r"([A-Z]{1,3})([0-9]{1,9})")

Attributes = dict[str, str]


@dataclass
class Survey:
    percentages: list[tuple[int, int]] = field(default_factory=list)
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)


def survey_workbook(archive: zipfile.ZipFile) -> dict[str, Survey]:
    """By sheet name."""
    relations = _elements(archive, "xl/_rels/workbook.xml.rels")
    parts = {each["Id"]: each["Target"] for tag, each in relations if each.get("Type", "").endswith("/worksheet")}
    percent_styles = _percent_styles(archive)
    surveys = {}
    for tag, sheet in _elements(archive, "xl/workbook.xml"):
        relation = next((value for name, value in sheet.items() if name.endswith(":id")), "")
        if tag == "sheet" and (part := parts.get(relation)):
            reader = _SheetReader(sheet["name"], percent_styles)
            _parse(archive, part[1:] if part.startswith("/") else f"xl/{part}", reader.start, reader.end, reader.text)
            surveys[sheet["name"]] = reader.survey
    return surveys


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    elements = _elements(archive, "xl/styles.xml") if "xl/styles.xml" in archive.namelist() else []
    tags = [tag for tag, _ in elements]
    if "cellXfs" not in tags:
        return set()
    before, after = elements[: tags.index("cellXfs")], elements[tags.index("cellXfs") :]
    # A quoted or escaped percent sign is only printed, and scales nothing.
    formats = _BUILT_IN_PERCENT_FORMATS | {
        each["numFmtId"]
        for tag, each in before
        if tag == "numFmt" and "%" in re.sub(r'"[^"]*"|[\\_*].', "", each["formatCode"])
    }
    styles = [each.get("numFmtId") for tag, each in after if tag == "xf"]
    return {str(index) for index, number_format in enumerate(styles) if number_format in formats}


def _elements(archive: zipfile.ZipFile, part: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    _parse(archive, part, lambda tag, attributes: found.append((tag.rpartition(":")[2], attributes)))
    return found


def _parse(
    archive: zipfile.ZipFile,
    part: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    def refuse_doctype(*_: object) -> None:
        raise ValueError("no workbook declares entities")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    with archive.open(part) as stream:
        parser.ParseFile(stream)


class _SheetReader:
    def __init__(self, name: str, percent_styles: set[str]) -> None:
        self.name = name
        self.percent_styles = percent_styles
        self.survey = Survey()
        self.row = self.column = -1
        self.height = self.width = 0
        self.cell: Attributes = {}
        self.contents: dict[str, str] = {}  # of the cell's children, by tag
        self.open_tag = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        self.open_tag = tag = tag.rpartition(":")[2]
        if tag == "c":
            self.cell, self.contents = attributes, {}
            self.row, self.column = _position(attributes["r"]) if "r" in attributes else (self.row, self.column + 1)
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                self.survey.hidden_rows.add(self.row)
        else:
            self.contents[tag] = ""

    def text(self, text: str) -> None:
        if self.open_tag in ("v", "f"):
            self.contents[self.open_tag] += text

    def end(self, tag: str) -> None:
        self.open_tag = ""
        if not self.contents or tag.rpartition(":")[2] != "c":
            return
        if self.row >= self.height or self.column >= self.width:
            self.height, self.width = max(self.height, self.row + 1), max(self.width, self.column + 1)
            check_extent(self.name, self.height, self.width)
        position, kind = (self.row, self.column), self.cell.get("t")
        # A formula whose result is an empty text has been calculated.
        has_result = self.contents.get("v") or (kind == "str" and "v" in self.contents) or "is" in self.contents
        if kind == "e":
            self.survey.faults[position] = self.contents.get("v") or "#N/A"
        elif "f" in self.contents and not has_result:
            self.survey.faults[position] = Uncalculated("=" + self.contents["f"])
        elif self.cell.get("s", "0") in self.percent_styles:
            self.survey.percentages.append(position)


def _position(address: str) -> tuple[int, int]:
    match = _CELL_ADDRESS.fullmatch(address.upper())
    if not match or int(match[2]) == 0:
        raise ValueError(f"{address} is no cell")
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1
