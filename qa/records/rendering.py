"""Lays a snapshot's blocks out on A4 pages, as a draft or as an issued record."""

import hashlib
import io
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from itertools import groupby
from math import ceil
from typing import Any

from reportlab.lib.colors import black
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Image, KeepTogether, Spacer, Table

from qa import __version__
from qa.checks.errors import InputError
from qa.checks.result import Chart, Level, Point
from qa.checks.text import EMPTY, Text
from qa.records.blocks import Block, Said, text_of
from qa.records.chart import draw_chart
from qa.records.closing import FORM_SHARES, closing_tables
from qa.records.font import font_name
from qa.records.issue import Issue, Rendered, StampBox
from qa.records.layout import BODY_PT, CENTRE, GREY, LEFT, RED, RIGHT, SHADE, WIDTH_PT, Beside, Command, Layout
from qa.records.qr_code import QrCode
from qa.records.words import width_em

Fetch = Callable[[int], bytes]
"""An attachment's content, by its id."""

_COLOURS = {"good": black, "bad": RED, "unused": GREY, "void": GREY}
_CODE_PT = 21 * mm
_PHOTO_PT = (WIDTH_PT / 2 - 14, 138)
_PHOTO_PIXELS = 1000  # about 300 dpi
_BESIDE_SHARE, _BESIDE_LINES = 4, 4


def render(
    snapshot: Block, language: str, issue: Issue | None = None, fetch: Fetch | None = None, printed_at: str = ""
) -> Rendered:
    layout, placed = Layout(language), list[StampBox]()
    parts, blocks = _Parts(layout, fetch, is_draft=issue is None), snapshot["blocks"]
    story = _title(layout, snapshot, issue)
    # Signatures never stand on a page without the verdict or the notes that they are given to.
    ending = len(blocks) - (blocks[-1]["type"] in ("verdict", "remarks"))
    for index in range(ending):
        story += parts.of(blocks, index)
    last = parts.of(blocks, ending) if ending < len(blocks) else []
    last += closing_tables(layout, snapshot["closing"], placed, is_draft=issue is None)
    end = layout.paragraph(Text("— End of record —", "—— 以下空白 ——"), 7.5, CENTRE, GREY, spaceBefore=5)
    story.append(KeepTogether([*last, end]))

    title, made_by = text_of(snapshot["title"]), f"SiteQA {__version__} {snapshot.get('rules', '')}".strip()
    if issue:
        small_print = Text("Audit chain head ", "审计链校验值 ") + f"{issue.audit_head} · {made_by}"
        pdf = layout.build(story, title, Text.of(f"{issue.number} · ") + title, small_print)
    else:
        footer = Text("Draft: not valid until signed", "草稿：签字后有效") + (f" · {printed_at}" if printed_at else "")
        pdf = layout.build(story, title, footer, Text.of(made_by), Text("DRAFT", "草 稿"))
    return Rendered(pdf, placed)


def render_listing(title: Text, footer: Text, blocks: list[Block], language: str, *, is_demo: bool) -> bytes:
    """Blocks that nobody signs."""
    layout = Layout(language)
    parts = _Parts(layout, None, is_draft=True)
    story = [*_heading(layout, title, EMPTY, is_demo=is_demo), Spacer(0, 8)]
    story += [flowable for index in range(len(blocks)) for flowable in parts.of(blocks, index)]
    return layout.build(story, title, footer)


def _heading(layout: Layout, title: Text, subtitle: Text, *, is_demo: bool) -> list[Flowable]:
    size_pt = max(13, min(16, (WIDTH_PT - 2 * _CODE_PT - 24) / width_em(layout.words(title))))
    middle: list[Flowable] = [layout.paragraph(title, size_pt, CENTRE, bold=True, spaceAfter=2)]
    if subtitle:
        middle.append(layout.paragraph(subtitle, 8, CENTRE, GREY))
    if is_demo:
        middle.append(layout.paragraph(Text("Demonstration: the data are invented", "演示用虚构数据"), 8, CENTRE, RED))
    return middle


def _title(layout: Layout, snapshot: Block, issue: Issue | None) -> list[Flowable]:
    middle = _heading(layout, text_of(snapshot["title"]), text_of(snapshot["subtitle"]), is_demo=snapshot["is_demo"])
    code: list[Flowable] = []
    if issue:
        code = [
            QrCode(issue.verify_url, _CODE_PT),
            layout.paragraph(Text("Scan to verify", "扫码验证"), 6.5, CENTRE, GREY),
        ]
        left = layout.paragraph(Text("Issued: ", "出具时间：") + issue.issued_at)
    else:
        left = layout.paragraph(Text("Draft: unsigned", "草稿：未经签署"), colour=RED)
    number = layout.paragraph(Text("No. ", "编号：") + (issue.number if issue else "_" * 22), align=RIGHT)
    bare: list[Command] = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP")]
    bare += [("FONT", (0, 0), (-1, -1), font_name()), ("VALIGN", (0, 0), (-1, -1), "MIDDLE")]
    story: list[Flowable] = [
        Table([[[], middle, code]], [_CODE_PT, WIDTH_PT - 2 * _CODE_PT, _CODE_PT], style=bare),
        Table([[left, number]], [WIDTH_PT * 0.35, WIDTH_PT * 0.65], style=bare),
    ]
    if issue and issue.replaces:
        replaces = Text("This record replaces {number}. Reason: {reason}", "本记录替代 {number}。更正原因：{reason}")
        story.append(
            layout.paragraph(replaces.format(number=issue.replaces, reason=issue.reason), colour=RED, spaceAfter=3)
        )
    return story


class _Parts:
    """A method for each type of block."""

    def __init__(self, layout: Layout, fetch: Fetch | None, *, is_draft: bool) -> None:
        self.layout, self.fetch = layout, fetch
        # A draft's blank may be filled in by hand. A signed record's is struck through, so that it cannot be.
        self.blank = "" if is_draft else "/"

    def of(self, blocks: list[Block], index: int) -> list[Flowable]:
        block = blocks[index]
        if block["type"] == "heading":
            is_before_picture = any(each["type"] in ("photos", "chart", "curves") for each in blocks[index + 1 :][:1])
            return self.layout.section(text_of(block["text"]), 275 if is_before_picture else 80)
        flowables: list[Flowable] = getattr(self, block["type"])(block)
        return flowables

    def gap(self, block: Block) -> list[Flowable]:
        return [Spacer(0, 5)]

    def caption(self, block: Block) -> list[Flowable]:
        text, colour = text_of(block["text"]), _COLOURS[block["tone"]]
        return [self.layout.paragraph(text, colour=colour, spaceBefore=3, spaceAfter=2, keepWithNext=True)]

    def notes(self, block: Block) -> list[Flowable]:
        lines = enumerate(map(text_of, block["lines"]), start=1)
        colour = _COLOURS[block.get("tone", "good")]
        return [self.layout.paragraph(Text.of(f"{number}. ") + line, 7.5, colour=colour) for number, line in lines]

    def remarks(self, block: Block) -> list[Flowable]:
        row = [self.layout.paragraph(text_of(block["label"]), align=CENTRE), self.notes(block)]
        return [self.layout.grid([row], FORM_SHARES, ("BACKGROUND", (0, 0), (0, -1), SHADE))]

    def boxes(self, block: Block) -> list[Flowable]:
        """Lines of one length make a table, since a spanned cell cannot be split between pages."""
        layout, across, share = self.layout, block["across"], block["label_share"]
        label_pt, tables = WIDTH_PT * share / across, list[Flowable]()
        for count, lines in groupby(block["rows"], len):
            rows = [
                [cell for label, value in line for cell in self._box(label, value, label_pt, block["tone"])]
                for line in lines
            ]
            shares = [share, 1 - share] * count
            shares[-1] += across - count
            shaded = [("BACKGROUND", (2 * column, 0), (2 * column, -1), SHADE) for column in range(count)]
            tables.append(layout.grid(rows, shares, *shaded, *_snug(0)))
        return tables

    def _box(self, label: Said, value: Said, label_pt: float, tone: str) -> list[Any]:
        return [
            self.layout.label(text_of(label), label_pt),
            self.layout.paragraph(text_of(value or self.blank), struck=tone == "void"),
        ]

    def table(self, block: Block) -> list[Flowable]:
        layout, headings = self.layout, list(map(text_of, block["headings"]))
        size_pt = 7 if len(headings) > 10 else 7.5 if block["left"] else BODY_PT

        def cell(words: Said | list[Said], column: int, tone: str) -> list[Flowable]:
            align, struck = (
                LEFT if column in block["left"] else CENTRE,
                tone == "void" and 0 < column < len(headings) - 1,
            )
            return [
                layout.paragraph(text_of(line), size_pt, align, _COLOURS[tone], struck)
                for line in (words if isinstance(words, list) else [words])
            ]

        # A form's own columns have set shares, and their headings no units.
        widths_pt = [WIDTH_PT * share / sum(block["shares"]) for share in block["shares"]]
        header = [
            layout.label(heading, widths_pt[n] * (1 - _BESIDE_SHARE / 100), size_pt)
            if widths_pt
            else layout.heading(heading, size_pt)
            for n, heading in enumerate(headings)
        ]
        rows: list[list[Any]] = [header]
        rows += [[cell(each, n, row["tone"]) for n, each in enumerate(row["cells"])] for row in block["rows"]]
        shares = block["shares"] or layout.fitted_shares(
            headings, [list(map(text_of, row["cells"])) for row in block["rows"]]
        )
        commands: list[Command] = _snug(1)
        if any(row["beside"] for row in block["rows"]):
            labels = [layout.words(text_of(row["beside"])) for row in block["rows"]]
            counts = Counter(labels)
            sides = ["", *(Beside(each, ceil(_BESIDE_LINES / counts[each])) for each in labels)]
            rows = [[side, *row] for side, row in zip(sides, rows, strict=True)]
            shares = [sum(shares) * _BESIDE_SHARE / 100, *shares]
        return [layout.grid(rows, shares, *commands, header=True)]

    def chart(self, block: Block) -> list[Flowable]:
        points = tuple(Point(label, Fraction(value), mark) for label, value, mark in block["points"])
        levels = tuple(Level(text_of(label), Fraction(value), is_limit) for label, value, is_limit in block["levels"])
        return [Spacer(0, 5), draw_chart(Chart(text_of(block["title"]), points, levels), self.layout.language)]

    def curves(self, block: Block) -> list[Flowable]:
        from qa.records.curve_chart import draw_curves  # it brings the database with it

        return [Spacer(0, 5), *draw_curves(block["curves"], self.layout.language)]

    def photos(self, block: Block) -> list[Flowable]:
        cells: list[Any] = [
            [self._photo(photo), self.layout.paragraph(text_of(photo["caption"]), 7.5, CENTRE, spaceBefore=3)]
            for photo in block["photos"]
        ]
        rows = [list(pair) for pair in zip(cells[::2], [*cells[1::2], ""], strict=False)]
        return [self.layout.grid(rows, (1, 1), ("TOPPADDING", (0, 0), (-1, -1), 6))]

    def _photo(self, photo: Block) -> Flowable:
        content = self.fetch(photo["attachment_id"]) if self.fetch else b""
        if hashlib.sha256(content).hexdigest() != photo["sha256"]:
            problem = Text("The stored photo has been altered: ", "所存照片已被改动：")
            raise InputError(problem + text_of(photo["caption"]))
        return Image(_printed_photo(content), *_PHOTO_PT, kind="proportional")

    def verdict(self, block: Block) -> list[Flowable]:
        layout = self.layout
        row = [
            layout.paragraph(text_of(block["label"]), 10, CENTRE),
            layout.paragraph(text_of(block["word"]), 14, CENTRE, black if block["is_good"] else RED, bold=True),
            [layout.paragraph(text_of(line)) for line in block["lines"]] or layout.paragraph(EMPTY),
        ]
        padding = [(f"{side}PADDING", (0, 0), (-1, -1), 9) for side in ("TOP", "BOTTOM")]
        return [Spacer(0, 9), layout.grid([row], (18, 21, 61), ("BACKGROUND", (0, 0), (0, 0), SHADE), *padding)]


def _snug(first_row: int) -> list[Command]:
    return [(f"{side}PADDING", (0, first_row), (-1, -1), 2.3) for side in ("TOP", "BOTTOM")]


def _printed_photo(content: bytes) -> io.BytesIO:
    """Upright, on white, and no larger than print can show. The dossier holds the original."""
    from PIL import Image as Pillow
    from PIL import ImageOps

    with Pillow.open(io.BytesIO(content)) as original:
        original.thumbnail((_PHOTO_PIXELS, _PHOTO_PIXELS))
        upright = ImageOps.exif_transpose(original)
        if upright.mode == "I;16":  # Pillow would clip its greys to white
            upright = upright.point(lambda grey: grey / 256)
        upright = upright.convert("RGBA")
    paper = Pillow.new("RGB", upright.size, "white")
    paper.paste(upright, mask=upright)
    paper.save(output := io.BytesIO(), "JPEG", quality=82)
    output.seek(0)
    return output
