"""Tables whose headings run down the side, with one specimen in each column."""

from dataclasses import replace

from importers.grid import Sheet
from importers.header import MOST_COLUMNS, Header, find_header
from importers.headings import Vocabulary
from importers.numbers import looks_numeric
from importers.row_words import is_box, says_footer


def find_table(sheet: Sheet, vocabulary: Vocabulary) -> Header | None:
    """As `find_header`, whichever way the table runs."""
    upright = find_header(sheet, vocabulary)
    if not upright or _is_sure(upright) or len(sheet.rows) > MOST_COLUMNS:
        return upright
    rows = [[] if _is_around_the_table(cells, vocabulary) else cells for cells in sheet.rows]
    merges = [merge for merge in sheet.merges if merge[0][0] < len(rows) and rows[merge[0][0]]]
    captions = tuple(" ".join(filter(None, cells)) for cells, kept in zip(sheet.rows, rows, strict=True) if not kept)
    turned = find_header(replace(sheet, rows=rows, merges=merges, captions=captions).turned(), vocabulary)
    if not turned or not _has_specimens(turned):
        return upright
    if not upright.lacking:
        is_better = turned.names_a_measurement and (len(turned.found) >= len(upright.found) or not turned.lacking)
        return turned if is_better else upright
    least = len(upright.found) + bool(turned.lacking)
    return turned if len(turned.found) >= least else upright


def _is_sure(header: Header) -> bool:
    """Not if only "specimen 1" heads the readings, as a row may name what they are; nor if figures follow a heading."""
    beside = [text for column in header.columns if not column.match for text in column.path]
    has_figures = sum(looks_numeric(text, header.vocabulary.is_unit) for text in beside) > 1
    # Unless each row has two names, as in "W1 | 实测值", and the unit is at the top.
    first = min((column.position for column in header.measurements), default=0)
    n_names = sum(bool(column.path) for column in header.columns if column.position < first)
    is_by_row = n_names > 1 and all(column.unit for column in header.measurements)
    return not header.lacking and (header.names_a_measurement or is_by_row) and not has_figures


def _is_around_the_table(cells: list[str], vocabulary: Vocabulary) -> bool:
    """A title, the boxes of a form, or signatures."""
    texts = [text for text in cells if text]
    if not texts or vocabulary.recognises(texts[0]):
        return False
    return len(texts) == 1 or is_box(texts[0]) or says_footer(texts[0])


def _has_specimens(header: Header) -> bool:
    """One figure beside a heading is a form's box."""
    sheet, body = header.sheet, range(header.rows.stop, len(header.sheet.rows))
    return any(
        sum(looks_numeric(sheet.at(row, column.position), header.vocabulary.is_unit) for row in body[:50]) > 1
        for column in header.measurements
    )
