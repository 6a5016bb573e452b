"""Whether a text file is whole. It has no mark at its end, so only what it says of itself can tell."""

import re
from collections.abc import Sequence

from importers.boxes import boxes_in
from importers.errors import ReadError
from importers.headings import key_of
from importers.sorting import Body, LeftOut

_COUNT = re.compile(
    r"(试[件样块]|样[品本]|芯样|测点|检测点)(总?数量?|[个根]数)|(number|no)of(specimen|sample|point|core|reading)s"
    r"|(specimen|sample)count"
)
_PAGES = re.compile(r"第\s*(\d{1,3})\s*页\W*共\s*(\d{1,3})\s*页|\bpage\s*(\d{1,3})\s*(?:of|/)\s*(\d{1,3})", re.I)
_ROWS_COMPARED = 50


def check_ending(body: Body, rows: Sequence[int], left_out: Sequence[LeftOut], n_readings: int) -> list[ReadError]:
    """Refuses a file that ends short of the readings that it announces. Returns the lesser doubts."""
    sheet = body.sheet
    if not sheet.separator or sheet.is_turned or not rows or rows[-1] < len(sheet.rows) - 1:
        return []  # whatever follows the last reading shows that none is cut off
    for box in boxes_in(sheet, range(body.header.rows[-1])):
        stated = re.fullmatch(r"([0-9]{1,6})\s*(?:[个根块件点处]|pcs)?", box.text)
        if stated and _COUNT.fullmatch(key_of(box.label)) and int(stated[1]) > n_readings:
            raise body.refuse(
                box.row,
                box.position,
                f"the file announces {stated[1]} readings, but ends after {n_readings}; get a whole copy, or correct"
                " the count",
                f"文件注明有 {stated[1]} 个，但 {n_readings} 个之后即告结束；请重新获取完整的文件，或更正数量",
            )
    return [*_missing_pages(body, left_out), *_short_last_cell(body, rows)]


def _missing_pages(body: Body, left_out: Sequence[LeftOut]) -> list[ReadError]:
    for row in reversed([*range(body.header.rows.start), *(each.row for each in left_out)]):
        for position, text in body.cells(row).items():
            if match := _PAGES.search(text):
                page, pages = map(int, filter(None, match.groups()))
                doubt = body.refuse(
                    row,
                    position,
                    "{text} is the last page that the file numbers; check that it is whole",
                    "文件中最后的页码为{text}，请核对文件是否完整",
                )
                return [doubt] if page < pages else []
    return []


def _short_last_cell(body: Body, rows: Sequence[int]) -> list[ReadError]:
    """With no line break after it, "17" under "15.2" and "16.4" may be what is left of "17.9"."""
    *above, last = rows[-_ROWS_COMPARED:]
    position, at = len(body.sheet.rows[last]) - 1, body.sheet.at
    text = at(last, position)
    if not (body.sheet.ends_in_mid_line and position in body.mapped and body.is_figure[text] and len(above) > 2):
        return []
    doubt = body.refuse(
        last,
        position,
        "the file stops at {text}, which is shorter than the figures above it; check that it is whole",
        "文件止于{text}，其位数少于上方各数值，请核对文件是否完整",
    )
    return [doubt] if all(len(at(row, position)) > len(text) for row in above) else []
