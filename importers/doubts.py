"""Refuses the rows that could be read as readings, and probably are none, or are not whole."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

from importers import row_words
from importers.columns import rows_where
from importers.grid import SPACES, is_nothing
from importers.implied import GROUP
from importers.limits import MAX_ROWS, too_many_rows
from importers.means import is_mean
from importers.numbers import approximate
from importers.sorting import Body, LeftOut

_WIDEST_GAP_ROWS = 1000
_NUMBERED = re.compile(r"[\d一二三四五六七八九十①-⑳]")


def refuse_doubtful_rows(body: Body, rows: Sequence[int], left_out: Sequence[LeftOut]) -> None:
    if len(rows) > MAX_ROWS:
        raise too_many_rows(body.sheet.name, body.sheet.address(rows[-1], max(body.mapped)))
    if rows:
        _refuse_far_rows(body, rows)
        _refuse_strays(body, set(rows))
        _refuse_other_tables(body, rows, left_out)
        _refuse_unnamed_summaries(body, rows, left_out)
        _refuse_doubtful_numbering(body, rows)
        _refuse_centred_groups(body, rows)
        _refuse_other_quantities(body, rows)
        if body.sheet.separator:
            _refuse_broken_lines(body, rows)


def _refuse_far_rows(body: Body, rows: Sequence[int]) -> None:
    for above, row in pairwise(rows):
        if row - above > _WIDEST_GAP_ROWS and not any(map(any, body.sheet.rows[row - _WIDEST_GAP_ROWS : row])):
            raise body.refuse(
                row,
                next(iter(body.cells(row))),
                "{text} is a stray cell, far below the table; delete it, or move it up",
                "{text}远离表格，疑为多余的单元格；请删除或上移",
            )


def _refuse_strays(body: Body, rows: set[int]) -> None:
    titled = {column.position for column in body.header.columns if column.path}
    for position in body.columns:
        strays: list[int] = []
        if body.sheet.separator and position >= len(body.header.columns):
            strays = body.shapes[position].rows_where(lambda text: not is_nothing(text))
        elif position not in titled and position - 1 in body.measured:
            strays = body.shapes[position].rows_where(body.is_figure.__getitem__)
        if not rows.isdisjoint(strays):
            raise body.refuse(
                min(rows.intersection(strays)),
                position,
                "{text} stands in a column with no heading; add one, or check for a comma inside a number",
                "{text}所在列没有表头；请补上表头，或检查数字中是否含有逗号",
            )
        if position <= max(body.mapped - body.remarks) and position not in body.remarks:
            boxes = rows.intersection(body.shapes[position].rows_where(lambda text: text.endswith((":", "："))))
            if boxes:
                raise body.refuse(
                    min(boxes),
                    position,
                    "{text} looks like a form's box, not a reading; move it above the table",
                    "{text}像是表单栏目而非读数，请将其移到表格上方",
                )


def _refuse_centred_groups(body: Body, rows: Sequence[int]) -> None:
    """A name in the middle of its rows, with nothing merged: "as above" would give each group the next one's first."""
    column = body.slots[0].get(GROUP)
    shown = body.shown(column.position) if column else []
    if column and not shown[rows[0]]:
        first = next(((row, below) for row, below in pairwise(rows) if shown[row]), None)
        if first and not shown[first[1]]:
            raise body.refuse(
                first[0],
                column.position,
                "it is not clear which rows belong to {text}; write each group in its first row, or merge its cells",
                "无法确定哪些行属于{text}；请将组号写在该组第一行，或合并单元格",
            )


def _refuse_other_quantities(body: Body, rows: Sequence[int]) -> None:
    """Under "point 1, point 2", where some rows say that they hold the readings, the others hold something else."""
    vocabulary, sample = body.header.vocabulary, rows[:200]
    for position in () if body.header.names_a_measurement else range(min(body.measured)):
        texts = {row: text for row in sample if (text := body.sheet.at(row, position))}
        matches = {row: vocabulary.match(vocabulary.read(text)) for row, text in texts.items()}
        others = [row for row, match in matches.items() if not (match and match.wanted.is_main)]
        if 0 < len(others) < len(texts):
            raise body.refuse(
                others[0],
                position,
                "{text} seems to be another quantity than the readings; move its rows to a sheet of their own",
                "{text}像是另一检测项目；请将这些行移到单独的工作表",
            )


def _refuse_other_tables(body: Body, rows: Sequence[int], left_out: Sequence[LeftOut]) -> None:
    """A word where the figures go, with figures straight under it, is the heading of something else."""
    for each in left_out:
        cells, after = body.cells(each.row), bisect_left(rows, each.row)
        if (
            each.reason == "repeat"
            or rows[after : after + 1] != [each.row + 1]
            or re.search(r"\d", "".join(cells.values()))
        ):
            continue
        for position in body.measured & cells.keys():
            is_heading = not (row_words.says_end(cells[position]) or row_words.is_comment(each.text))
            if is_heading and cells[position][:1].isalpha() and body.is_figure[body.sheet.at(each.row + 1, position)]:
                raise body.refuse(
                    each.row,
                    position,
                    "another table seems to start at {text}; put it on a sheet of its own",
                    "{text}处像是另一张表格的开始；请将其移到单独的工作表",
                )


def _refuse_unnamed_summaries(body: Body, rows: Sequence[int], left_out: Sequence[LeftOut]) -> None:
    """Where specimens are numbered, a row with no number may be a statistic under a name not known here, or none."""
    position, unnumbered = _numbering(body, rows)
    summaries = {each.row for each in left_out if each.reason == "summary"}
    # Unlike a specimen, a place or a group may go by a plain name: "roof", after storeys 1 to 3.
    is_place = any(body.wanted[name].carried for slot in body.slots for name in slot if slot[name].position == position)
    start = 0
    for count, index in enumerate(unnumbered):
        row = rows[index]
        is_at_the_end = len(rows) - index == len(unnumbered) - count
        is_apart = not is_place and (is_at_the_end or row - 1 in summaries or row + 1 in summaries)
        is_among_summaries = not is_nothing(body.sheet.at(row, position)) and (body.sheet.is_turned or is_apart)
        earlier = [rows[start:index], rows[:index] if index == unnumbered[-1] else []]
        if is_among_summaries or any(is_mean(body, row, above, position) for above in earlier):
            raise body.refuse(
                row,
                position,
                "this has no specimen number, and may be a mean or another statistic; number it, or name it “mean”",
                "此处没有试件编号，可能是平均值或其他统计值；请补上编号，或注明“平均值”",
            )
        start = index + 1


def _refuse_doubtful_numbering(body: Body, rows: Sequence[int]) -> None:
    """A line of 1, 2, 3 under a heading numbers its columns, unless it could as well be the first of the readings."""
    header, sheet, row = body.header, body.sheet, body.header.rows[-1]
    cells = body.cells(row)
    numbers = {at: text for at, text in cells.items() if at in body.measured and text.isdecimal()}
    if len(header.rows) < 2 or len(numbers) < 2 or not header.names_a_measurement:
        return
    before = [at for at in range(min(numbers)) if sheet.at(rows[0], at)]
    # Then it lacks the name that readings have, or it heads a column of its own.
    if any(at not in cells for at in before) or any(not sheet.at(row - 1, at) for at in cells.keys() - numbers.keys()):
        return
    below = [text for each in rows[:50] for at in numbers if (text := sheet.at(each, at))]
    whole = [value for text in below if (value := approximate(text)) is not None and value.is_integer()]
    if whole and 2 * len(whole) >= len(below) and min(whole) <= len(numbers) + 2:
        raise body.refuse(
            row,
            min(numbers),
            "the row that starts {text} may number the columns, or hold readings; write “point 1” for a heading, or add"
            " a column that numbers the rows",
            "无法确定以{text}开头的一行是列的序号还是读数；表头请写成“测点1”，或增加一列为各行编号",
        )


def _numbering(body: Body, rows: Sequence[int]) -> tuple[int, list[int]]:
    """The first column that numbers most rows, and the indexes of the others."""
    numeric = {column.position for slot in body.slots for name, column in slot.items() if body.wanted[name].numeric}
    for position in sorted(body.columns.keys() - numeric - body.measured - body.remarks):
        if position < min(body.measured) and _may_number(body, position):
            texts = body.shown(position)
            unnumbered = rows_where([texts[row] for row in rows], lambda text: not _NUMBERED.search(text))
            if len(rows) - len(unnumbered) >= max(3, 0.6 * len(rows)):
                return position, unnumbered
    return 0, []


def _may_number(body: Body, position: int) -> bool:
    """Not a column of the lab's own figures or dates, where a gap means nothing."""
    first = min(column.position for column in body.header.columns if column.path)
    return position in body.mapped or position <= first or body.sheet.is_turned


def _refuse_broken_lines(body: Body, rows: Sequence[int]) -> None:
    sheet, width = body.sheet, len(body.header.columns)
    if sheet.is_turned:
        return
    odd = [row for row in rows if len(sheet.rows[row]) != width]
    if odd and sheet.separator == SPACES:
        raise body.refuse(
            odd[0],
            0,
            "spaces separate the columns, and this row has more or fewer than the header; write / for a blank",
            "各列以空格分隔，而该行的列数与表头不同；空缺处请填“/”",
        )
    is_cut = sheet.ends_in_mid_line and odd == [len(sheet.rows) - 1] and len(sheet.rows[-1]) < width and len(rows) > 3
    if is_cut and all(sheet.at(row, len(sheet.rows[-1])) for row in rows[:-1]):
        raise body.refuse(
            odd[0],
            len(sheet.rows[-1]) - 1,
            "the file stops in the middle of a row, after {text}; it may be incomplete",
            "文件在{text}之后中断，该行不完整，文件可能已损坏",
        )
    # "15,5," pushes a blank last cell past the header, and its 5 under the next heading.
    longer = [row for row in odd if len(sheet.rows[row]) > width] if sheet.separator == "," else []
    for row in longer:
        for position in body.measured:
            is_split = sheet.at(row, position).lstrip("-").isdigit() and sheet.at(row, position + 1).isdigit()
            if is_split and (len(longer) < len(rows) or position + 1 in body.remarks):
                raise body.refuse(
                    row,
                    position,
                    "this row has more cells than the header; check for a comma inside the number that starts {text}",
                    "该行的列数多于表头；请检查以{text}开头的数字中是否含有逗号",
                )
