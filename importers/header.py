"""Finds a table's header in a sheet, and what each column under it holds."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise, takewhile, zip_longest

from importers.errors import ReadError
from importers.grid import Sheet, Uncalculated, is_error_value, is_nothing
from importers.headings import Heading, Match, Vocabulary, Wanted, key_of
from importers.numbers import is_bound, looks_numeric

MOST_COLUMNS = 1000

_ROWS_SEARCHED = 200
_MOST_CELLS_SEARCHED = 20_000
_MOST_HEADER_ROWS = 5
_SHEET_UNIT = re.compile(
    r"(?:单位均?|\bunits?)\s*[:：为]\s*([^)）]{1,60})|\b(?:dimensions|values|loads|all) in (\S+)", re.I
)
_LETTERS = "ABCDEF"
"""Like 1, 2, 3, they tell apart the readings under one heading."""
_NO_READING = re.compile(
    r"[均差原总墙板梁柱基灰饰%]|找平|标称|最[大小]|代表|推定|标准|设计|理论|计算|控制|要求|规定|允许|公称|名义|屈服|开裂|初始|预加|换算|修正"
    r"|mean|av(era)?g|m(in|ax)|design|target|req|nominal|spec|wall|slab|total|yield|crack|pre|initial",
    re.I,
)
_UNIT_HEADINGS = ("单位", "计量单位", "unit", "units", "单位unit")


@dataclass(frozen=True)
class Column:
    position: int
    path: tuple[str, ...]
    """The header cells above it, from the top."""
    unit: str = ""
    match: Match | None = None
    suspect: Wanted | None = None
    """What an unrecognised column might hold, where passing over it would be unsafe."""
    is_dismissed: bool = False
    """Known to hold no reading."""

    @property
    def title(self) -> str:
        return " ".join(self.path)


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    rows: range
    columns: tuple[Column, ...]
    vocabulary: Vocabulary

    @property
    def found(self) -> set[str]:
        return {column.match.wanted.name for column in self.columns if column.match}

    @property
    def lacking(self) -> list[Wanted]:
        wanted, chosen = self.vocabulary.wanted.values(), self.vocabulary.chosen
        lacking = [each for each in wanted if (each.required or each.name in chosen) and each.name not in self.found]
        measurements = [each for each in wanted if each.is_measurement]
        return lacking or ([] if any(each.name in self.found for each in measurements) else measurements[:1])

    @property
    def titles(self) -> list[str]:
        return list(dict.fromkeys(column.title for column in self.columns if column.path))

    @property
    def measurements(self) -> list[Column]:
        return [column for column in self.columns if column.match and column.match.wanted.is_measurement]

    @property
    def names_a_measurement(self) -> bool:
        """By more than "point 1"."""
        parts = (self.vocabulary.read(text) for column in self.measurements for text in column.path)
        return any(part.key and not part.is_index for part in parts)

    @cached_property
    def sheet_units(self) -> list[str]:
        """From a line such as "单位：mm" above the table."""
        above = (" ".join(filter(None, row[:MOST_COLUMNS])) for row in self.sheet.rows[: self.rows.stop])
        lines = [*above, *self.sheet.captions]
        return sorted({unit for line in lines for unit in stated_units(line, self.vocabulary.is_unit)})

    @cached_property
    def grouped_by(self) -> str:
        """The label that the top row of the header gives, where its corner says so: "group | A | | B | "."""
        corner = next((column for column in self.columns if column.path), None)
        match = corner and not corner.match and self.vocabulary.match(self.vocabulary.read(corner.path[0]))
        is_named_above = all(len(column.path) > 1 for column in self.measurements) and len(self.measurements) > 1
        is_free = match and match.wanted.carried and match.wanted.name not in self.found
        return match.wanted.name if match and is_free and is_named_above and corner and len(corner.path) > 1 else ""

    def unit_column(self, column: Column) -> Column | None:
        """A column of units serves the figures just before it, or else those after it."""
        if not self._unit_columns:
            return None
        for before, each in self._unit_columns:
            if before is column:
                return each
        is_one_quantity = len({each.match.wanted.name for each in self.measurements if each.match}) == 1
        leading = (each for before, each in self._unit_columns if not before and each.position < column.position)
        return next(leading, None) if is_one_quantity and column in self.measurements else None

    @cached_property
    def _unit_columns(self) -> list[tuple[Column | None, Column]]:
        """Each after the column before it, if that holds figures."""
        return [
            (before if before and before.match and before.match.wanted.numeric else None, each)
            for before, each in zip((None, *self.columns), self.columns, strict=False)
            if each.path
            and key_of(each.path[-1]) in _UNIT_HEADINGS
            and not (each.match or each.is_dismissed)
            # Else the word only names a row of units.
            and (len(each.path) == 1 or not any(column.unit for column in self.measurements))
        ]

    def slots(self) -> list[dict[str, Column]]:
        """The columns of each reading in a row: one set, or several where specimens run across the sheet."""
        self._refuse_suspects()
        by_name: dict[str, list[Column]] = defaultdict(list)
        ranks: dict[str, int] = {}
        for column, match in ((each, each.match) for each in self.columns if each.match):
            name = match.wanted.name
            # Of several labels, the best-named serves; of several numbers, none may be picked by guess.
            is_label = not (match.wanted.numeric or match.wanted.is_measurement)
            if is_label and match.rank < ranks.get(name, match.rank):
                by_name[name].clear()
            if not is_label or match.rank <= ranks.get(name, match.rank):
                by_name[name].append(column)
                ranks[name] = match.rank
        count = max(len(by_name[name]) for name in by_name if self.vocabulary.wanted[name].is_measurement)
        side_by_side = len(by_name) > 1 and all(len(columns) == count for columns in by_name.values())
        for name, columns in by_name.items():
            indexes = {column.match.index for column in columns if column.match} - {""}
            own_paths = {column.path[1:] if self.grouped_by else column.path for column in columns}
            repeated = (side_by_side or bool(self.grouped_by)) and len(own_paths) == 1
            fits = len(columns) == count or self.vocabulary.wanted[name].is_optional_measurement
            if len(columns) > 1 and not (fits and (len(indexes) == len(columns) or repeated)):
                titles = "”, “".join(column.title for column in columns)
                raise self._error(
                    columns[1],
                    f"several columns could be {name}: “{titles}”; choose one, or number them if each is a reading",
                    f"有多列可能是同一项：“{titles}”；请指定其中一列，若每列都是读数，请在表头加序号",
                )
        # A label is shared by the specimens across a row. A measurement made once must count once.
        return [
            {
                name: columns[slot % len(columns)]
                for name, columns in by_name.items()
                if slot < len(columns) or not self.vocabulary.wanted[name].is_optional_measurement
            }
            for slot in range(count)
        ]

    def _refuse_suspects(self) -> None:
        for column in self.columns:
            if column.suspect and (column.suspect.is_measurement or column.suspect.name not in self.found):
                raise self._error(
                    column,
                    f"the column “{column.title}” may hold {column.suspect.name}; choose it for that, or ignore it",
                    f"无法确定“{column.title}”列的含义，它可能影响判定；请指定其对应项目，或选择忽略该列",
                )

    def _error(self, column: Column, en: str, zh: str) -> ReadError:
        return ReadError(en, zh, self.sheet.name, self.sheet.address(self.rows[-1], column.position))


def stated_units(text: str, is_unit: Callable[[str], bool]) -> list[str]:
    """The units in "单位：mm", or in "单位：荷载 kN、尺寸 mm"."""
    stated = " ".join(first or second for first, second in _SHEET_UNIT.findall(text[:2000]))
    words = (word.rstrip(".。") for word in re.split(r"[\s,，、;；:：]+", stated))
    bare = (word if is_unit(word) else re.sub("^[一-鿿]+", "", word) for word in words)
    return list(takewhile(is_unit, filter(None, bare)))


def find_header(sheet: Sheet, vocabulary: Vocabulary) -> Header | None:
    """The first header with every required column. Failing that the nearest miss, whose `lacking` says why."""
    rows = list(islice((row for row, cells in enumerate(sheet.rows) if any(cells[:MOST_COLUMNS])), _ROWS_SEARCHED))
    misses, complete, cells_searched = [], None, 0
    for row in rows:
        if complete and row < complete.rows.stop:
            continue
        if complete and _has_figures([sheet.at(row, each.position) for each in complete.measurements], vocabulary):
            break
        texts = [text for text in sheet.rows[row][:MOST_COLUMNS] if text]
        if (cells_searched := cells_searched + len(texts)) > _MOST_CELLS_SEARCHED:
            break
        if _has_figures(texts, vocabulary) or not any(map(vocabulary.recognises, texts)):
            continue
        header = _header_at(sheet, row, vocabulary)
        if header.lacking:
            misses.append(header)
        elif not complete or (len(header.found) > len(complete.found) and _is_numeric(complete)):
            complete = header  # the one before was a form's box, or a title, with no figure under it
        cells_searched += len(header.columns)
    if rows and not complete and not any(len(miss.found) > 1 for miss in misses):
        widest = max(rows, key=lambda row: _wordiness(sheet.rows[row][:MOST_COLUMNS], vocabulary))
        misses.append(_header_at(sheet, widest, vocabulary))
    return complete or max(misses, key=lambda miss: (len(miss.found), len(miss.titles)), default=None)


def _is_numeric(header: Header) -> bool:
    return all(column.match and column.match.wanted.numeric for column in header.measurements)


def _wordiness(cells: Sequence[str], vocabulary: Vocabulary) -> int:
    return sum(not looks_numeric(text, vocabulary.is_unit) for text in {*cells} - {""})


def _has_figures(cells: Sequence[str], vocabulary: Vocabulary) -> bool:
    return any(looks_numeric(text, vocabulary.is_unit) for text in cells)


def _header_at(sheet: Sheet, row: int, vocabulary: Vocabulary) -> Header:
    top = row - 1 if row and _is_parent_row(sheet.rows[row - 1], vocabulary) else row
    end = row + 1
    while end < len(sheet.rows) and end - top < _MOST_HEADER_ROWS and _continues_header(sheet, end, vocabulary):
        end += 1
    rows = range(top, end)
    # A row may end at its last value, short of the columns that this is merged over.
    merged = (right + 1 for (first, _), (_, right) in sheet.merges if first in rows)
    filled = max(map(len, sheet.rows[top : end + _ROWS_SEARCHED]))
    width = min(max(*(len(sheet.rows[each]) for each in rows), min(max(merged, default=0), filled)), MOST_COLUMNS)
    if any(sheet.rows[row][MOST_COLUMNS : MOST_COLUMNS + 1]):  # no header runs so far: the table is on its side
        return Header(sheet, rows, (), vocabulary)
    worded = [each for each in rows if not all(map(is_nothing, sheet.rows[each]))]
    columns = [_column(position, _path(sheet, worded, position), vocabulary) for position in range(width)]
    return Header(sheet, rows, tuple(_with_lookalikes(_split_spans(sheet, rows, columns), vocabulary)), vocabulary)


def _is_parent_row(cells: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Names over runs of columns, as against a title or the boxes of a form."""
    texts = [text for text in cells if text]
    return len(texts) > 1 and not _has_figures(texts, vocabulary) and not re.search("[:：]", "".join(texts))


def _continues_header(sheet: Sheet, row: int, vocabulary: Vocabulary) -> bool:
    """Strict, because a reading taken for a heading would be lost."""
    cells = {position: text for position, text in enumerate(sheet.rows[row][:MOST_COLUMNS]) if not is_nothing(text)}
    if not cells:  # a row of units in which no column has one
        return any(sheet.rows[row])
    if any(is_bound(text) or is_error_value(text) or isinstance(text, Uncalculated) for text in cells.values()):
        return False
    letters = "".join(cells.values())
    if 1 < len(letters) == len(cells) and _LETTERS.startswith(letters) and not sheet.at(row - 1, max(cells)):
        return True
    figures = {position: text for position, text in cells.items() if looks_numeric(text, vocabulary.is_unit)}
    words = [vocabulary.read(text) for position, text in cells.items() if position not in figures]
    if figures:  # only "1, 2, 3" under a heading that spans them
        numbers = [int(text) if text.isascii() and text.isdigit() and len(text) < 4 else 0 for text in figures.values()]
        counting = all(number in (1, last + 1) for last, number in zip([0, *numbers], numbers, strict=False))
        spanned = all(not sheet.at(row - 1, at) for at, number in zip(figures, numbers, strict=True) if number > 1)
        has_lone_one = (1, 1) in pairwise([*numbers, 1])  # the number of a row of readings, as in "1 | 1 2 3"
        is_numbering = max(numbers) > 1 and counting and spanned and not has_lone_one
        return is_numbering and all(_is_heading(word, vocabulary) for word in words)
    is_tied = any(sheet.origin(row, at)[0] < row for at in range(len(sheet.rows[row - 1])))
    words = [
        word for at, word in zip(cells, words, strict=True) if not _is_entry(word, sheet.at(row - 1, at), vocabulary)
    ]
    return is_tied or any(_is_heading(word, vocabulary) for word in words) or sum(word.is_index for word in words) > 1


def _is_entry(word: Heading, above: str, vocabulary: Vocabulary) -> bool:
    """Under a column of words, a bare word is a value even if it could head another: "substrate" under "failure"."""
    parent, own = vocabulary.match(vocabulary.read(above)), vocabulary.match(word)
    return bool(parent and not parent.wanted.numeric and not word.unit and (not own or own.wanted is not parent.wanted))


def _is_heading(word: Heading, vocabulary: Vocabulary) -> bool:
    is_chosen = any(vocabulary.read(choice).key == word.key for choice in vocabulary.chosen.values())
    return bool(word.unit or word.is_derived or word.says_measured or is_chosen or vocabulary.match(word))


def _path(sheet: Sheet, rows: Sequence[int], position: int) -> tuple[str, ...]:
    texts = [
        sheet.at(*sheet.origin(row, position)) or (_unmerged_parent(sheet, row, below, position) if below else "")
        for row, below in zip_longest(rows, rows[1:])
    ]
    return tuple(dict.fromkeys(text for text in texts if not is_nothing(text)))


def _unmerged_parent(sheet: Sheet, row: int, below: int, position: int) -> str:
    """A text file cannot merge, so a heading stands over just one of its sub-headings: as a rule, the first."""
    if not sheet.at(below, position):
        return ""
    for side in (range(position - 1, -1, -1), range(position + 1, len(sheet.rows[below]))):
        run = takewhile(lambda each: sheet.at(below, each), side)
        if parent := next(filter(None, (sheet.at(row, each) for each in run)), ""):
            return parent
    return ""


def _column(position: int, path: tuple[str, ...], vocabulary: Vocabulary) -> Column:
    parts = [vocabulary.read(text) for text in path]
    column = Column(position, path, next((part.unit for part in reversed(parts) if part.unit), ""))
    named = [part for part in parts if part.key]
    index = next((part.key for part in reversed(named) if part.is_index), "")
    if len(named) > 1 and path[-1] in tuple(_LETTERS):
        named, index = named[:-1], path[-1]
    for name, choice in vocabulary.chosen.items():
        if vocabulary.names(choice, path):
            return replace(column, match=Match(vocabulary.wanted[name], index=index))
    if any(vocabulary.names(choice, path) for choice in vocabulary.ignored) or any(part.is_derived for part in named):
        return replace(column, is_dismissed=True)
    if not named:
        return column

    names = [part for part in named if not part.is_index and not part.says_measured]
    candidates = [Heading("".join(part.key for part in names)), *names[-1:]] if len(names) > 1 else names
    candidates += [part for part in named if part.says_measured]
    match = next(filter(None, map(vocabulary.match, candidates)), None)
    main = next((each for each in vocabulary.wanted.values() if each.is_main), None)
    if named[-1].is_numbered_point and main and not names:
        match = Match(main)
    if match:
        return replace(column, match=replace(match, index=index or match.index))

    parents = [parent.wanted for parent in map(vocabulary.match, names[:-1]) if parent and parent.wanted.numeric]
    hinted = [each for each in vocabulary.wanted.values() if any(word in named[-1].key for word in each.telltales)]
    if main and named[-1].starts_with_a_point and column.unit:
        hinted.append(main)
    return replace(column, suspect=next(iter(parents + hinted), None))


def _with_lookalikes(columns: Sequence[Column], vocabulary: Vocabulary) -> Iterator[Column]:
    """Beside "厚度", a "复测厚度" in the same unit or a bare "2" may hold readings, which must not be passed over."""
    mains = {each.position: each for each in columns if each.match and each.match.wanted.is_main}
    main = next((each.match.wanted for each in mains.values() if each.match), None)
    if not main or main.name in vocabulary.chosen:
        yield from columns
        return
    units, endings = {each.unit for each in mains.values()} - {""}, (*map(key_of, main.headings), "测点")
    for column in columns:
        if column.path and not (column.match or column.suspect or column.is_dismissed):
            last = vocabulary.read(column.path[-1])
            is_alike = column.unit in units and last.key.removesuffix("值").endswith(endings)
            is_next = last.key.isdigit() and column.position - 1 in mains
            if (is_next or is_alike) and not _NO_READING.search(column.title):
                column = replace(column, suspect=main)
        yield column


def _split_spans(sheet: Sheet, rows: range, columns: Sequence[Column]) -> list[Column]:
    """A heading merged over several columns: each that holds anything is a reading of its own."""
    spans: dict[tuple[int, int], list[Column]] = defaultdict(list)
    for column in columns:
        spans[sheet.origin(rows[-1], column.position)].append(column)
    kept = []
    for span in spans.values():
        if len(span) > 1:
            below = range(rows.stop, len(sheet.rows))
            span = [each for each in span if any(sheet.at(row, each.position) for row in below)] or span[:1]
        for number, column in enumerate(span, start=1):
            if len(span) > 1 and column.match:
                column = replace(column, match=replace(column.match, index=str(number)))
            kept.append(column)
    return kept
