"""What a record says, as JSON: a list of blocks in both languages, which `rendering` lays out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from qa.checks.result import Chart, Verdict
from qa.checks.text import EMPTY, Text

Block = dict[str, Any]
Said = str | dict[str, str]
"""A text by language, or once where the languages agree."""
Box = tuple[Text, Text | str | None]
Cell = Text | str | Sequence[Text] | None
"""Several texts take a line each."""
Tone = Literal["good", "bad", "unused", "void"]
"""Black, red, grey, or grey and struck out."""

NUMBER = Text("No.", "序号")
REMARK = Text("Remark", "备注")
NOTES = Text("Notes", "说明")
GAP: Block = {"type": "gap"}
"""Between two tables that are not one form."""


def said(text: Text | str | None) -> Said:
    text = Text.of(text or "")
    return text.en if text.en == text.zh else {"en": text.en, "zh": text.zh}


def text_of(words: Said) -> Text:
    return Text.of(words) if isinstance(words, str) else Text(**words)


@dataclass(frozen=True)
class Row:
    cells: Sequence[Cell]
    tone: Tone = "good"
    beside: Text = EMPTY
    """Written once down the side of the rows that share it, as 主控项目 is."""


@dataclass(frozen=True)
class Signed:
    """A party's conclusion, and those who sign under it."""

    label: Text
    lines: Sequence[Text]
    signers: Sequence[Text]


def heading(title: Text) -> Block:
    return {"type": "heading", "text": said(title)}


def boxes(*lines: Sequence[Box], across: int = 2, label_share: float = 0.36, tone: Tone = "good") -> Block:
    """Lines of labelled boxes. The last box of a short line takes the rest of it."""
    rows = [[[said(label), said(value)] for label, value in line] for line in lines if line]
    return {"type": "boxes", "rows": rows, "across": across, "label_share": label_share, "tone": tone}


def in_twos(pairs: Sequence[Box]) -> list[Sequence[Box]]:
    return [pairs[start : start + 2] for start in range(0, len(pairs), 2)]


def table(
    headings: Sequence[Text], rows: Iterable[Row], shares: Sequence[float] = (), left: Sequence[int] = ()
) -> Block:
    """With no `shares`, columns are as wide as their content. Those in `left` are not centred."""
    return {
        "type": "table",
        "headings": list(map(said, headings)),
        "rows": [{"cells": list(map(_cell, row.cells)), "tone": row.tone, "beside": said(row.beside)} for row in rows],
        "shares": list(shares),
        "left": list(left),
    }


def _cell(cell: Cell) -> Said | list[Said]:
    return said(cell) if cell is None or isinstance(cell, Text | str) else list(map(said, cell))


def caption(text: Text, tone: Tone = "good") -> Block:
    """A line that stays with the block after it."""
    return {"type": "caption", "text": said(text), "tone": tone}


def notes(lines: Iterable[Text]) -> Block:
    return {"type": "notes", "lines": list(map(said, lines))}


def remarks(lines: Iterable[Text], label: Text = NOTES, tone: Tone = "good") -> Block:
    """Notes in a box of the form itself."""
    return {"type": "remarks", "label": said(label), "lines": list(map(said, lines)), "tone": tone}


def chart(drawn: Chart) -> Block:
    """Its values are exact fractions, as text."""
    return {
        "type": "chart",
        "title": said(drawn.title),
        "points": [[point.label, str(point.value), point.mark] for point in drawn.points],
        "levels": [[said(level.label), str(level.value), level.is_limit] for level in drawn.levels],
    }


def verdict(label: Text, word: Text, lines: Iterable[Text], *, is_good: bool) -> Block:
    said_lines = [said(line) for line in lines if line]
    return {"type": "verdict", "label": said(label), "word": said(word), "lines": said_lines, "is_good": is_good}


def section(title: Text, *content: Block) -> list[Block]:
    """Nothing where there is nothing to say."""
    filled = [block for block in content if all(block.get(key, True) for key in ("rows", "lines", "photos", "curves"))]
    return [heading(title), *filled] if filled else []


def record(
    title: Text,
    subject: Text,
    outcome: Verdict,
    body: Iterable[Block],
    closing: Sequence[Signed],
    *,
    subtitle: Text = EMPTY,
    is_demo: bool = False,
    **data: object,
) -> Block:
    """A whole snapshot. `closing` names three signers in all, in their order; `data` is kept but not printed."""
    return {
        "title": {"en": title.en, "zh": title.zh},
        "subtitle": said(subtitle),
        "subject": {"en": subject.en, "zh": subject.zh},
        "verdict": outcome.value,
        "is_demo": is_demo,
        **data,
        "blocks": list(body),
        "closing": [
            {"label": said(part.label), "lines": list(map(said, part.lines)), "signers": list(map(said, part.signers))}
            for part in closing
        ],
    }


def signers(titles: Iterable[Text]) -> list[Signed]:
    """A closing of signatures alone, side by side."""
    return [Signed(EMPTY, (), list(titles))]
