"""OpenDocument spreadsheets. Read here, as calamine gives neither their merges nor their percentages."""

from collections.abc import Iterable

from importers.building import Drafts, number_text, percent_text
from importers.grid import Sheet, Uncalculated, tidy
from importers.limits import LONGEST_CELL
from importers.xml_events import Attributes, Handler, XmlReader, by_local_name, local

_CELLS = ("table-cell", "covered-table-cell")
# What stands in a cell without being its value: comments and drawings.
_ASIDES = ("annotation", "frame", "custom-shape", "shapes", "dde-links", "tracked-changes")


def read_ods(chunks: Iterable[bytes], file_bytes: int, encoding: str | None = None) -> list[Sheet]:
    XmlReader(file_bytes).parse(chunks, handler := _Handler(), encoding)
    return handler.drafts.sheets


class _Handler(Handler):
    def __init__(self) -> None:
        self.drafts = Drafts()
        self.row = self.column = self.open_asides = 0
        self.row_repeats = 1
        self.cell: Attributes | None = None
        self.shown = ""
        self.style = ""
        self.hidden_styles: set[str] = set()

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag)
        self.open_asides += tag in _ASIDES
        if self.open_asides:
            return
        if tag in ("p", "s", "tab", "line-break"):
            self.text(" ")
            return
        # LibreOffice marks an error in a second attribute of the same local name.
        is_error = attributes.get("calcext:value-type") == "error"
        own = by_local_name(attributes)
        if tag in _CELLS:
            self.cell, self.shown = own | {"value-type": "error"} if is_error else own, ""
        elif tag == "table-row":
            self.column, self.row_repeats = 0, _count(own, "number-rows-repeated")
            if own.get("visibility", "visible") != "visible":
                self.drafts[-1].hide(self.row, self.row_repeats)
        elif tag == "table":
            self.row = 0
            self.drafts.begin(own.get("name", "")).sheet.is_hidden = own.get("style-name") in self.hidden_styles
        elif tag == "style":
            self.style = own.get("name", "")
        elif tag == "table-properties" and own.get("display") == "false":
            self.hidden_styles.add(self.style)

    def text(self, text: str) -> None:
        if self.cell is not None and not self.open_asides and len(self.shown) < LONGEST_CELL:
            self.shown += text

    def end(self, tag: str) -> None:
        tag = local(tag)
        if self.open_asides:
            self.open_asides -= tag in _ASIDES
        elif tag == "table-row":
            self.row += self.row_repeats
        elif tag in _CELLS and self.cell is not None:
            # A covered cell may keep a value from before the merge, which no one sees.
            self._put(self.cell, _value(self.cell, tidy(self.shown)) if tag == "table-cell" else "")
            self.cell = None

    def _put(self, cell: Attributes, text: str) -> None:
        draft, repeats = self.drafts[-1], _count(cell, "number-columns-repeated")
        if text:
            draft.reach(self.row + self.row_repeats - 1, self.column + repeats - 1)
            for row in range(self.row, self.row + self.row_repeats):
                for column in range(self.column, self.column + repeats):
                    draft.put(row, column, text)
        draft.merge(self.row, self.column, _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned"))
        self.column += repeats


def _count(attributes: Attributes, name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1


def _value(cell: Attributes, shown: str) -> str:
    kind = cell.get("value-type")
    if kind == "error" or (shown.startswith(("#", "Err:")) and "formula" in cell):
        return shown or "#N/A"
    if "formula" in cell and not shown and kind != "string" and cell.get("value", "0") == "0":
        return Uncalculated(tidy("=" + cell["formula"].partition("=")[2][:100]))
    if kind in ("float", "currency", "percentage") and "value" in cell:
        number = number_text(float(cell["value"]))
        return percent_text(number) if kind == "percentage" else number
    if kind == "date" and "date-value" in cell:
        return tidy(cell["date-value"]).replace("T", " ").removesuffix(" 00:00:00")
    if kind == "boolean":
        return str(cell.get("boolean-value", "").lower() == "true")
    return shown or tidy(cell.get("string-value", ""))
