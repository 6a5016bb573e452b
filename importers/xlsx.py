"""xlsx workbooks. calamine reads the values, after one pass over the XML for what it leaves out: the extent,
percent formats, hidden rows, errors and uncalculated formulas."""

import posixpath
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from zipfile import ZipFile

from importers.building import BUILT_IN_PERCENT_FORMATS, Draft, Drafts, is_percent_format
from importers.calamine import read_values
from importers.grid import Sheet, Uncalculated, is_error_value, tidy
from importers.limits import too_complex
from importers.xml_events import CHUNK_BYTES, Attributes, Handler, XmlReader, chunks_of, local

_CELL_ADDRESS = re.compile(r"([A-Za-z]{1,3})([1-9][0-9]{0,9})")
_STATISTICS = "AVERAGE|SUM|MEDIAN|STDEV|MIN|MAX|SUBTOTAL"
_AGGREGATE = re.compile(rf"(?:ROUND\()?(?:_xlfn\.)?(?:{_STATISTICS})[A-Z.]*\((?:\d+,)?([A-Z]+)\d+:\1(\d+)\)(?:,\d\))?")
_NEAR_COLUMN, _NEAR_ROW = "A?[A-Z]", "1[0-9]{0,5}+|[2-9][0-9]{0,4}+"
_FORMULA = rf"<f[^<>]*+>(?:(?![^<]*?(?:{_STATISTICS}))[^<]*+</f>)?"
_PLAIN_CELL = (
    rf'<c r="{_NEAR_COLUMN}(?:{_NEAR_ROW})"(?: s="[0-9]++")?+(?: t="(?:s|n|b|str|inlineStr)")?+>'
    rf"(?:<v>[^<]++</v>|{_FORMULA}<v>(?!0<)[^<]++</v>|<is><t[^<>]*+>[^<]*+</t></is>)</c>"
)
_EMPTY_CELL = r'<c r="\w++"(?: s="[0-9]++")?(?: t="n")? ?(?:/>|></c>)'
_PLAIN_ROW = re.compile(
    rf'<row r="[0-9]++"(?: (?!hidden="[1t]|ht="0")[\w:]++="[^"<>]*+")*+ ?'
    rf'(?:/>|>(?:{_PLAIN_CELL}|{_EMPTY_CELL})*+</row>)(?=<row r=")'.encode()
)
_MOST_LISTED = 500_000


def read_xlsx(data: bytes, archive: ZipFile) -> list[Sheet]:
    return read_values(data, _Workbook(archive, XmlReader(len(data))).survey)


class _Workbook:
    def __init__(self, archive: ZipFile, xml: XmlReader) -> None:
        self.archive, self.xml = archive, xml
        # Some writers differ from their own links in case, or in the slash.
        self.parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

    def survey(self) -> Drafts:
        relations = (each for _, each in self._elements("xl/_rels/workbook.xml.rels"))
        targets = {each["Id"]: each["Target"] for each in relations if each.get("Type", "").endswith("/worksheet")}
        book = self._elements("xl/workbook.xml")
        # A library that cannot calculate stores 0 as each result, and asks the spreadsheet to calculate on opening.
        zero_is_stale = any(tag == "calcPr" and each.get("fullCalcOnLoad") in ("1", "true") for tag, each in book)
        percent_styles, drafts = self._percent_styles(), Drafts()
        for tag, sheet in book:
            relation = next((value for name, value in sheet.items() if name.endswith(":id")), "")
            if tag == "sheet" and relation in targets:
                part = posixpath.normpath(posixpath.join("/xl", targets[relation]))[1:].lower()
                handler = _SheetHandler(drafts.begin(sheet["name"]), percent_styles, zero_is_stale)
                with self.archive.open(self.parts[part]) as stream:
                    self.xml.parse(_without_plain_rows(chunks_of(stream), handler.draft, percent_styles), handler)
        return drafts

    def _percent_styles(self) -> set[str]:
        elements = self._elements("xl/styles.xml") if "xl/styles.xml" in self.parts else []
        tags = [tag for tag, _ in elements]
        if "cellXfs" not in tags:
            return set()
        before, after = elements[: tags.index("cellXfs")], elements[tags.index("cellXfs") :]
        is_percent = dict.fromkeys(map(str, BUILT_IN_PERCENT_FORMATS), True)
        is_percent |= {
            each["numFmtId"]: is_percent_format(each["formatCode"]) for tag, each in before if tag == "numFmt"
        }
        formats = [each.get("numFmtId", "") for tag, each in after if tag == "xf"]
        return {str(style) for style, number_format in enumerate(formats) if is_percent.get(number_format)}

    def _elements(self, part: str) -> list[tuple[str, Attributes]]:
        with self.archive.open(self.parts[part]) as stream:
            self.xml.parse(chunks_of(stream), listing := _Listing())
        return listing.found


class _Listing(Handler):
    def __init__(self) -> None:
        self.found: list[tuple[str, Attributes]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if local(tag) in ("Relationship", "sheet", "calcPr", "numFmt", "cellXfs", "xf"):
            self.found.append((local(tag), attributes))
            if len(self.found) > _MOST_LISTED:
                raise too_complex()


def _without_plain_rows(chunks: Iterable[bytes], draft: Draft, percent_styles: set[str]) -> Iterator[bytes]:
    """Drops the rows that have nothing to tell but percentages, far faster than a handler could pass over them.

    A row written in any other way simply stays, and so does the last, which marks the extent.
    """
    if "0" in percent_styles or len(percent_styles) > 200:
        yield from chunks
        return
    percent = re.compile(
        rf'<c r="({_NEAR_COLUMN})({_NEAR_ROW})" s="(?:{"|".join(percent_styles)})"(?: t="n")?>'.encode()
    )
    rest = b""
    for chunk in chunks:
        rest += chunk
        cut = len(rest) if len(rest) > 2 * CHUNK_BYTES else max(rest.rfind(b"<row "), 0)
        for letters, row in percent.findall(rest, 0, cut) if percent_styles else ():
            draft.percentages.append((int(row) - 1, _column_of(letters.decode())))
        yield _PLAIN_ROW.sub(b"", rest[:cut])
        rest = rest[cut:]
    yield rest


class _SheetHandler(Handler):
    def __init__(self, draft: Draft, percent_styles: set[str], zero_is_stale: bool) -> None:
        self.draft, self.percent_styles, self.zero_is_stale = draft, percent_styles, zero_is_stale
        self.row = self.column = -1
        self.cell: Attributes = {}
        self.contents: dict[str, str] = {}  # of the cell's children, by tag
        self.open_tag = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        self.open_tag = tag = local(tag) if ":" in tag else tag
        if tag == "c":
            self.cell, self.contents = attributes, {}
            self.row, self.column = _position(attributes["r"]) if "r" in attributes else (self.row, self.column + 1)
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true") or attributes.get("ht") == "0":
                self.draft.hide(self.row)
        elif tag in ("v", "f", "is"):
            self.contents[tag] = ""

    def text(self, text: str) -> None:
        if self.open_tag in ("v", "f") and len(self.contents[self.open_tag]) < 100:
            self.contents[self.open_tag] += text[:100]

    def end(self, tag: str) -> None:
        self.open_tag = ""
        if not self.contents or not (tag == "c" or tag.endswith(":c")):
            return
        position, kind, value = (self.row, self.column), self.cell.get("t", "n"), self.contents.get("v")
        self.draft.reach(self.row, self.column)
        aggregate = "f" in self.contents and _AGGREGATE.fullmatch(self.contents["f"].replace("$", ""))
        if aggregate and _column_of(aggregate[1]) == self.column and int(aggregate[2]) <= self.row:
            self.draft.sheet.aggregates.add(position)
        if kind == "e":
            self.draft.faults[position] = value if value and is_error_value(value) else "#N/A"
        elif "f" in self.contents and not self._has_result(kind, value):
            self.draft.faults[position] = Uncalculated(tidy("=" + self.contents["f"]))
        elif kind == "n" and self.cell.get("s", "0") in self.percent_styles:
            self.draft.percentages.append(position)

    def _has_result(self, kind: str, value: str | None) -> bool:
        if value == "0":
            return not self.zero_is_stale
        # A formula whose result is an empty text has been calculated.
        return bool(value) or (kind == "str" and value is not None) or "is" in self.contents


def _position(address: str) -> tuple[int, int]:
    match = _CELL_ADDRESS.fullmatch(address)
    if not match:
        raise ValueError(f"{address} is no cell")
    return int(match[2]) - 1, _column_of(match[1])


@lru_cache(maxsize=1024)
def _column_of(letters: str) -> int:
    column = 0
    for letter in letters.upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return column - 1
