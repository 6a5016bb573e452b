"""What a form states outside its columns: "粘结面积：2500 mm²" above the table, or "第二组" on a line of its own."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from importers.grid import Sheet, is_nothing
from importers.header import MOST_COLUMNS

_LABEL = re.compile(r"([^\s:：,，;；]+|[A-Za-z][A-Za-z. ]{2,30}?(?:\([^()]*\))?)\s*[:：]\s*")
# As in a note: "钢标准块尺寸为50mm×50mm".
_IN_WORDS = re.compile(r"((?:标准块|粘[结合接])[一-鿿]{1,4}?)均?[为是]?\s*([Φφ]?\d[^，；。、]*)")
_GROUP_LINE = re.compile(r"第?\s*[\dA-Za-z一二三四五六七八九十]{1,3}\s*组|group\s+\w{1,3}", re.I)


@dataclass(frozen=True)
class Box:
    label: str
    text: str
    row: int
    position: int


def boxes_in(sheet: Sheet, rows: Iterable[int]) -> Iterator[Box]:
    """Any cell may be the label of the next, so only a label that is known means anything."""
    for row in rows:
        cells = [(at, text[:500]) for at, text in enumerate(sheet.rows[row][:MOST_COLUMNS]) if text]
        for (position, text), (next_position, following) in zip(cells, [*cells[1:], (0, "")], strict=False):
            _, *parts = _LABEL.split(text)
            for label, value in zip(parts[::2], parts[1::2], strict=True):
                if not is_nothing(value := value.strip(" ,，;；。")):
                    yield Box(label, value, row, position)
            if not (parts and parts[-1]) and not is_nothing(following) and not _LABEL.match(following):
                yield Box(parts[-2] if parts else text, following, row, next_position)
            yield from (Box(label, value, row, position) for label, value in _IN_WORDS.findall(text))
            if len(cells) == 1 and names_a_group(text):
                yield Box("group", text, row, position)


def names_a_group(text: str) -> bool:
    return _GROUP_LINE.fullmatch(text) is not None
