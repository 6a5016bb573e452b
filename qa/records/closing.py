"""The foot of a record: each party's conclusion, and the boxes that its signatures go in."""

from collections.abc import Sequence
from typing import Any

from reportlab.platypus import Flowable

from qa.checks.text import Text
from qa.records.blocks import Block, text_of
from qa.records.issue import StampBox
from qa.records.layout import GREY, RIGHT, SHADE, WIDTH_PT, Command, Layout

STAMP_WIDTH_PT, STAMP_HEIGHT_PT = 150, 50
FORM_SHARES = (41 / 3, 100 - 41 / 3)
"""A label, and the rest of the line. The label is as wide as those of a head in threes."""
_BY_HAND = Text("Date: ______________", "年        月        日")


class _StampSpace(Flowable):
    """Empty, and notes where it comes to lie."""

    def __init__(self, placed: list[StampBox]) -> None:
        super().__init__()
        self.placed, self.width, self.height = placed, STAMP_WIDTH_PT, STAMP_HEIGHT_PT

    def draw(self) -> None:
        x, y = self.canv.absolutePosition(0, 0)
        self.placed.append(StampBox(self.canv.getPageNumber() - 1, (x, y, x + self.width, y + self.height)))


def closing_tables(layout: Layout, parts: Sequence[Block], placed: list[StampBox], *, is_draft: bool) -> list[Flowable]:
    """Once they are drawn, `placed` holds the stamps' boxes in the order of the signers."""

    def signature(title: Any) -> list[Flowable]:
        label = layout.paragraph(text_of(title) + Text(":", "："))
        date = [layout.paragraph(_BY_HAND, 7.5, RIGHT, GREY)] if is_draft else []
        return [label, _StampSpace(placed), *date]

    tables: list[Flowable] = []
    for part in parts:
        stamps = list(map(signature, part["signers"]))
        if not part["label"]:
            tables.append(layout.grid([stamps], [1] * len(stamps), ("VALIGN", (0, 0), (-1, -1), "TOP")))
            continue
        label = layout.label(text_of(part["label"]), WIDTH_PT * FORM_SHARES[0] / 100)
        lines = [layout.paragraph(text_of(line), 9) for line in part["lines"]]
        commands: list[Command] = [("BACKGROUND", (0, 0), (0, -1), SHADE), ("VALIGN", (2, 0), (-1, -1), "TOP")]
        shares = (FORM_SHARES[0], FORM_SHARES[1] - 32 * len(stamps), *[32] * len(stamps))
        tables.append(layout.grid([[label, lines, *stamps]], shares, *commands))
    return tables
