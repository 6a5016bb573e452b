"""Sorts the rows under a header. A row is a reading, or is left out for a stated reason, or is an error."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Literal

from importers import row_words
from importers.boxes import names_a_group
from importers.columns import Shapes
from importers.errors import ReadError
from importers.grid import Uncalculated, is_error_value, is_nothing
from importers.header import Header, stated_units
from importers.headings import key_of
from importers.memo import Memo
from importers.numbers import is_bound, looks_numeric

Reason = Literal["summary", "text", "repeat", "unused"]

_MOST_TITLE_ROWS = 8


@dataclass(frozen=True)
class LeftOut:
    row: int
    reason: Reason
    text: str


class Body:
    """What stands under a header, by column."""

    def __init__(self, header: Header) -> None:
        self.header, self.sheet, self.wanted = header, header.sheet, header.vocabulary.wanted
        self.slots = header.slots()
        self.rows = range(header.rows.stop, len(self.sheet.rows))
        mapped = {(name, column.position) for slot in self.slots for name, column in slot.items()}
        self.measured = {position for name, position in mapped if self.wanted[name].is_measurement}
        self.mapped = {position for _, position in mapped}
        self.remarks = {position for name, position in mapped if name == "remark" or self.wanted[name].is_wordy}
        self.is_figure = Memo[str, bool](lambda text: looks_numeric(text, header.vocabulary.is_unit))
        self.says_summary = Memo[str, bool](lambda text: row_words.says_summary(text, header.vocabulary))
        self.shapes = Memo[int, Shapes](lambda position: Shapes(self.columns.get(position, ())))

    @cached_property
    def columns(self) -> dict[int, tuple[str, ...]]:
        """Those that hold anything, by position. They start at the top of the sheet."""
        return {at: column for at, column in enumerate(zip_longest(*self.sheet.rows, fillvalue="")) if any(column)}

    def column(self, position: int) -> list[str]:
        return list(self.columns.get(position) or [""] * len(self.sheet.rows))

    def shown(self, position: int) -> list[str]:
        """With a merged cell's value in each row that it spans."""
        texts = self.column(position)
        for origin, (bottom, _) in self.sheet.merges_in(position):
            spanned = slice(origin[0], bottom + 1)
            texts[spanned] = [self.sheet.at(*origin)] * len(texts[spanned])
        return texts

    def cells(self, row: int) -> dict[int, str]:
        return {at: text for at, text in enumerate(self.sheet.rows[row]) if text and not is_nothing(text)}

    def refuse(self, row: int, position: int, en: str, zh: str) -> ReadError:
        """The messages may name the cell's {text}."""
        text = f"“{self.sheet.at(row, position)[:40]}”"
        return ReadError(en.format(text=text), zh.format(text=text), self.sheet.name, self.sheet.address(row, position))


class Sorter:
    def __init__(self, body: Body) -> None:
        self.body, self.sheet = body, body.sheet
        self.above = {self._wording(row) for row in range(body.rows.start) if any(self.sheet.rows[row])} - {()}
        self.with_figures = set[int]().union(
            *(body.shapes[at].rows_where(body.is_figure.__getitem__) for at in body.measured)
        )
        self.reasons: dict[int, Reason] = {}
        self.closed_slots: dict[int, set[int]] = {}
        """By row, the slots that hold a summary beside another slot's reading."""

    def sort(self) -> tuple[list[int], list[LeftOut]]:
        body = self.body
        # Most rows have a figure where one belongs, and no word that could mean a summary.
        unusual = {row for row in body.rows if row not in self.with_figures and any(self.sheet.rows[row])}
        for position in body.columns.keys() - body.remarks:
            unusual.update(body.shapes[position].rows_where(self._is_telling))
        unusual.update(row for row, position in self.sheet.aggregates if position in body.measured)
        filled = {row for row in unusual if row in body.rows and body.cells(row)}
        if body.rows and len(body.slots) == 1 and self._numbers_the_columns(body.rows[0]):
            self.reasons[body.rows[0]] = "repeat"
            self.above.add(self._wording(body.rows[0]))
        for row in sorted(filled):
            while row in body.rows and row not in self.reasons and (reason := self._reason(row)):
                self.reasons[row] = reason
                if reason != "repeat" or row + 1 not in self.with_figures:
                    break
                row += 1
        rows = [row for row in body.rows if row in filled or row in self.with_figures]
        self._sort_ends_of_pages(rows)
        left_out = [LeftOut(row, reason, self._name(row)) for row, reason in sorted(self.reasons.items())]
        return [row for row in rows if row not in self.reasons], left_out

    def _name(self, row: int) -> str:
        texts = list(self.body.cells(row).values())
        telling = filter(self.body.says_summary.__getitem__, texts if self.reasons[row] == "summary" else ())
        return next(telling, texts[0])

    def _is_telling(self, text: str) -> bool:
        return self.body.says_summary[text] or text.endswith((":", "："))

    def _wording(self, row: int) -> tuple[tuple[int, str], ...]:
        texts = self.body.cells(row).items()
        return tuple((at, unicodedata.normalize("NFKC", text).casefold().replace(" ", "")) for at, text in texts)

    def _reason(self, row: int) -> Reason | None:
        """Why a row is no reading."""
        body, cells, has_figure = self.body, self.body.cells(row), row in self.with_figures
        # Figures repeat what is above only as the "1, 2, 3" under a heading, or in the boxes of a form.
        if self._wording(row) in self.above and (
            not has_figure or self._wording(row - 1) in self.above or row_words.is_box(next(iter(cells.values())))
        ):
            return "repeat"
        if self._is_summary(row, cells):
            return "summary"
        values = [cells[at] for at in body.measured if at in cells]
        if has_figure or any(
            is_error_value(text) or isinstance(text, Uncalculated) or is_bound(text) for text in values
        ):
            return None
        self._refuse_other_headings(row, cells)
        labels = [text for at, text in cells.items() if at not in body.remarks and not body.is_figure[text]]
        first, text = next(iter(cells.items()))
        if any(map(row_words.says_footer, labels[:2])) or any(map(row_words.says_end, cells.values())):
            return "text"
        is_banner = len(cells) == 1 and self.sheet.origin(row, first + 1) == (row, first) and not values
        is_group = len(cells) == 1 and names_a_group(text) and "group" not in body.header.found
        is_boxed = row_words.is_box(text) and not values
        is_ruled = not key_of("".join(cells.values())) and not any(set(text) & set("×✗✘√✓✔☑") for text in values)
        return "text" if is_banner or is_boxed or is_ruled or is_group or row_words.is_comment(text) else None

    def _is_summary(self, row: int, cells: dict[int, str]) -> bool:
        body = self.body
        # A word in a remark, or in a column of the lab's own, says nothing about a row that has its own name.
        named_by = [at for at in cells if at in body.mapped and at not in body.remarks and at not in body.measured]
        labels = [at for at, text in cells.items() if at not in body.remarks and not body.is_figure[text]]
        telling = {at for at in ([*named_by, *labels[:1]] if named_by else labels) if body.says_summary[cells[at]]}
        # Before the figures, though, it says what they are: "W1 | 设计值 | 15 | 15".
        leading = (at for at in labels if at < min(body.measured) and not cells[at].isascii())
        telling |= {at for at in leading if body.says_summary[cells[at]] and self._varies[at]}
        telling -= {at for at in telling if self._is_a_comment(row, at, is_named=bool(named_by))}
        telling |= {at for at in body.measured if (row, at) in self.sheet.aggregates}
        if not telling:
            return False
        # Of two tables side by side, one may end while the other goes on.
        places = [{column.position for column in slot.values()} for slot in body.slots]
        shared = set.intersection(*places)
        names = {at for at in named_by if not body.is_figure[cells[at]] or self._is_label(at)} - shared
        closed = {number for number, own in enumerate(places) if own & telling or not own & names}
        if telling <= body.mapped - shared and len(closed) < len(places):
            self.closed_slots[row] = closed
            return False
        return True

    def _is_a_comment(self, row: int, position: int, is_named: bool) -> bool:
        """A summary is named before its figures. After them, in a column of the lab's own, "Max" may be anything."""
        body = self.body
        is_titled = any(column.position == position and column.path for column in body.header.columns)
        if position in body.mapped or position < min(body.measured) or not is_titled or row not in self.with_figures:
            return False
        if not is_named and 2 * self._filled_counts[position] < len(self.with_figures):
            raise body.refuse(
                row,
                position,
                "{text} may mark a summary or a reading; name a summary before its figure, and a note under “remark”",
                "无法确定{text}表示汇总行还是读数；汇总名称请写在数值之前，说明请写在“备注”列",
            )
        return True

    @cached_property
    def _varies(self) -> Memo[int, bool]:
        """Whether a column has other words than a summary's beside the figures."""
        at, rows = self.sheet.at, self.with_figures.intersection(self.body.rows)
        return Memo(lambda position: not all(self.body.says_summary[at(row, position)] for row in rows))

    @cached_property
    def _filled_counts(self) -> Memo[int, int]:
        return Memo(lambda position: sum(bool(self.sheet.at(row, position)) for row in self.with_figures))

    def _numbers_the_columns(self, row: int) -> bool:
        """Forms put 1, 2, 3 … straight under their headings."""
        numbers = [key_of(text) for text in self.body.cells(row).values()]
        is_counting = numbers == [str(number) for number in range(1, max(len(numbers), 3) + 1)]
        first = next(iter(self.body.cells(row)), 0)
        return is_counting and len(numbers) == len(self.body.header.titles) and self.sheet.at(row + 1, first) != "2"

    def _is_label(self, position: int) -> bool:
        slots = self.body.slots
        return any(
            not self.body.wanted[name].numeric for slot in slots for name in slot if slot[name].position == position
        )

    def _refuse_other_headings(self, row: int, cells: dict[int, str]) -> None:
        """What follows would be read under the wrong headings, or in the wrong unit."""
        vocabulary = self.body.header.vocabulary
        for position, text in cells.items():
            is_other_unit = set(stated_units(text, vocabulary.is_unit)) - self._units_in_force
            match = vocabulary.match(vocabulary.read(text)) if position in self.body.measured else None
            if is_other_unit or (match and match.wanted.numeric and len(cells) > 1 and not row_words.is_box(text)):
                raise self.body.refuse(
                    row,
                    position,
                    "the headings or units change here, at {text}; put each table on a sheet of its own",
                    "表头或单位从{text}起发生变化；请将每张表格放在单独的工作表中",
                )

    @cached_property
    def _units_in_force(self) -> set[str]:
        header = self.body.header
        return {*header.sheet_units, *(column.unit for column in header.measurements)}

    def _sort_ends_of_pages(self, rows: list[int]) -> None:
        """Between a page's last reading and the next header stand the form's spare lines, notes and titles."""
        titles_left, is_at_end = 0, True
        for row in reversed(rows):
            reason = self.reasons.get(row)
            if reason == "repeat":
                titles_left, is_at_end = _MOST_TITLE_ROWS, True
            elif reason or not is_at_end:
                continue
            elif row in self.with_figures:
                is_at_end = False
            elif self._is_spare(cells := self.body.cells(row)):
                self.reasons[row] = "unused"
            elif self._is_note(cells, is_before_header=titles_left > 0):
                self.reasons[row], titles_left = "text", titles_left - 1
            else:
                is_at_end = False

    def _is_spare(self, cells: dict[int, str]) -> bool:
        """Numbered in advance, with nothing else but what its formulas make of blanks."""
        number, *others = cells.values()
        is_blank = all(is_error_value(text) or re.fullmatch(r"0(\.0+)?%?", text) for text in others)
        return number.isdigit() and is_blank and not self.body.measured & cells.keys()

    def _is_note(self, cells: dict[int, str], is_before_header: bool) -> bool:
        """Words alone on their row, too long to be the name of a specimen that lacks its reading."""
        (position, text), *others = cells.items()
        if others or position in self.body.measured:
            return False
        longest = self._longest_names[position]
        return bool(re.match(r"\d[.、)）] ?\D{2}", text)) or len(text) > (
            longest + 2 if is_before_header else 2 * longest + 4
        )

    @cached_property
    def _longest_names(self) -> Memo[int, int]:
        rows = [row for row in self.with_figures if row in self.body.rows and row not in self.reasons]
        return Memo(lambda position: max((len(self.sheet.at(row, position)) for row in rows), default=100))
