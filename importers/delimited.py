"""CSV and other separated text, a block pasted from a spreadsheet among it."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from operator import itemgetter

from importers.building import Draft
from importers.decoding import CODE_PAGES, RARE_CODE_PAGES, decoded, decodings, refuse_damaged_utf8
from importers.errors import ReadError
from importers.grid import SPACES, Sheet, tidy
from importers.limits import MAX_COLUMNS, MAX_ROWS
from importers.memo import Memo

# A comma comes late because it also stands inside numbers.
_SEPARATORS = ("\t", ";", "|", ",", "，", "；", SPACES)
_SAMPLE_ROWS = 400
_SAMPLE_CHARS = 200_000
_LINE = re.compile(r"[^\r\n]*+(?:\r\r?\n|[\r\n])|[^\r\n]+")
_WORD = re.compile(r'"[^"]*"|\S+(?: ?[(（\[][^)）\]]{0,20}[)）\]])?')
_UNSPLIT = re.compile(r"[\t,;|，；]\s*[0-9]+\s*($|[\t,;|，；])")
_WIDE_GAP = re.compile(r"\s{2,}|\u3000")
_FORMULA_TEXT = re.compile(r'="([^"]*)"')

Score = tuple[int, int, bool, int]


def read_delimited(data: bytes, recognises: Callable[[str], bool]) -> Sheet:
    """Of the encodings and separators that could apply, take those under which most headings are recognised."""
    known = Memo[str, bool](lambda cell: not _UNSPLIT.search(cell) and recognises(tidy(cell)))

    def attempts(encoding: str, text: str) -> Iterator[tuple[Score, str, str, str]]:
        return ((_score(_sample(text, each), each, known), encoding, each, text) for each in _separators(text))

    best = max((each for pair in decodings(data).items() for each in attempts(*pair)), key=itemgetter(0))
    for other in RARE_CODE_PAGES if best[1] in CODE_PAGES and best[0][0] < 2 else ():
        rivals = attempts(other, decoded(data, other) or "")
        best = max([best, *(each for each in rivals if each[0][0] > best[0][0])], key=itemgetter(0))
    _, encoding, separator, text = best
    # A code page is marked nowhere, and only a heading in its own script can confirm it.
    is_guess = encoding in CODE_PAGES and not any(
        known[cell] and re.search("[一-鿿]", cell) for row in _sample(text, separator) for cell in row[:500]
    )
    if is_guess:
        refuse_damaged_utf8(data)
    sheet = _sheet(text, separator)
    sheet.separator, sheet.guessed_encoding = separator, encoding if is_guess else ""
    sheet.ends_in_mid_line = not text.endswith(("\n", "\r"))
    return sheet


def _sheet(text: str, separator: str) -> Sheet:
    draft, cleaned, height = Draft("", 0), Memo(_cleaned), 0
    rows = draft.sheet.rows
    try:
        for cells in _split(text, separator):
            row = list(map(cleaned.__getitem__, cells))
            if any(row):
                draft.reach(height, len(row) - 1)
                rows.extend([] for _ in range(height - len(rows)))
                rows.append(row)
            height += 1
            if height > 6 * MAX_ROWS:  # a spreadsheet may export its empty rows, but has no more than these
                draft.reach(height, 0)
    except csv.Error:
        raise ReadError(
            f"row {height + 1} has a quotation mark that is not closed, or the file is not a table",
            f"第 {height + 1} 行的引号未闭合，或文件不是表格",
        ) from None
    return draft.sheet


def _cleaned(cell: str) -> str:
    """Exports write ="007" to keep a spreadsheet from making a number of it."""
    protected = _FORMULA_TEXT.fullmatch(cell) if cell.startswith("=") else None
    return tidy(protected[1] if protected else cell)


def _separators(text: str) -> tuple[str, ...]:
    declared = re.match(r'"?sep=([^"\r\n])"?[\r\n]', text, re.I)
    return (declared[1],) if declared else _SEPARATORS


def _split(text: str, separator: str) -> Iterator[list[str]]:
    lines = _lines(text)
    if separator == SPACES:
        # Columns set apart by wide gaps may have single spaces inside their cells.
        sample = [line.strip() for line in text[:_SAMPLE_CHARS].splitlines()[:_SAMPLE_ROWS] if line.strip()]
        widths = Counter(len(_WIDE_GAP.split(line)) for line in sample)
        is_aligned = any(width > 1 and count > 0.8 * len(sample) for width, count in widths.items())
        cut = _WIDE_GAP.split if is_aligned else _WORD.findall
        return ([cell.strip('"') for cell in cut(line.strip())] for line in lines)
    # Strict, because an unclosed quote would otherwise swallow the rows after it.
    mended = (_mend_quotes(line, separator) if '"' in line else line for line in lines)
    return csv.reader(mended, delimiter=separator, skipinitialspace=True, strict=True)


def _lines(text: str) -> Iterator[str]:
    for line in _LINE.finditer(text):
        if line.end() - line.start() > 64 * MAX_COLUMNS:  # before it becomes millions of cells
            raise ReadError(
                "a line is over a million characters long: this is no table", "有一行超过 100 万个字符，不是表格"
            )
        yield line[0]


def _mend_quotes(line: str, separator: str) -> str:
    """Machines, and the clipboard, leave the quotes inside a cell as they are: "A" side, or "3" rope"."""
    with suppress(csv.Error):
        list(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
        return line
    cells = [cell.strip(" \r\n") for cell in line.split(separator)]
    if any(cell.count('"') == 1 for cell in cells):  # part of a cell that holds a separator or a line break
        return re.sub(rf'(?<=[^"{re.escape(separator)} ]") +(?={re.escape(separator)}|[\r\n]|$)', "", line)
    bare = (cell[1:-1] if cell[:1] == cell[-1:] == '"' else cell for cell in cells)
    return separator.join('"' + cell.replace('"', '""') + '"' for cell in bare) + "\n"


def _sample(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):  # the rows up to the fault still tell
        rows.extend(islice(_split(text[:_SAMPLE_CHARS], separator), _SAMPLE_ROWS))
    return rows


def _score(rows: list[list[str]], separator: str, known: Memo[str, bool]) -> Score:
    """Recognised headings in the best row and in all, whether the rows below it fit, and how many rows are alike."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    width, alike = widths.most_common(1)[0] if widths else (0, 0)
    # A preamble may be ragged, but spaces separate only where most rows agree on it.
    if separator == SPACES and not (2 * alike > sum(map(bool, rows)) <= 2 * sum(map(_is_spaced_figures, rows))):
        return -1, 0, False, 0
    counts = [sum(map(known.__getitem__, row[:500])) * (separator != SPACES or len(row) == width) for row in rows]
    if not any(counts):
        # Decimal commas split every row of figures alike, but not the heading over them.
        return 0, 0, 2 * alike > len(rows) and separator not in (",", SPACES), alike
    best = counts.index(max(counts))
    if separator == SPACES:  # they lose blank cells, so they win only by more headings
        return counts[best], 0, False, 0
    fits = all(not any(row[len(rows[best]) :]) for row in rows[best:])
    in_all = len({cell for row in rows for cell in row[:500] if known[cell]})
    return counts[best], in_all, fits, widths[len(rows[best])]


def _is_spaced_figures(row: list[str]) -> bool:
    is_cut_wrongly = any(re.search("^,|,$|[;|]", cell) for cell in row)
    return len(row) > 1 and not is_cut_wrongly and any(re.fullmatch(r"[-+]?[0-9][0-9.,eE+-]*", cell) for cell in row)
