"""What a file states around its curves: the specimen's name and size, and the machine's own maximum."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile

from importers import Sheet
from importers.grid import address
from importers.numbers import meanings, split_figure
from qa.sheets.curves.blocks import LONGEST_PREAMBLE_ROWS, is_figure, is_word
from qa.sheets.curves.channels import Quantity, folded, is_unit, size_of, split_unit

_GAUGE = r"gau?ge ?length|messlange|longueur de (?:jauge|base)|标距|標距|標点距離|標線間距離"
# Several boxes may share a line: "试样编号：S1  标距：200mm".
_BETWEEN_BOXES = re.compile(r"(?<=[^:：\s])[\s，；]+(?=[一-鿿][^\s:：]{1,20}[:：])")
_NO_EXTENSOMETER = re.compile(
    r"^(?:(?:是否)?(?:使用)?引伸计(?:类型|型号)?|(?:use )?extensometer(?: used| type)?)"
    r"[:\s]+(?:无|否|[不未]使?用|no(?:ne|t used)?\b)"
    r"|^(?:(?:变形|应变)(?:来源|测量|传感器|通道|测量方式)|(?:strain|deformation) (?:source|sensor|measurement))"
    r"[:\s]+(?:横梁|位移|crosshead|displacement|stroke)|^[不未]使用引伸计\s*$"
)
# The first that fits a name, with the quantity that its unit must measure.
_SUBJECTS: tuple[tuple[str, Quantity, re.Pattern[str]], ...] = (
    ("other", "other", re.compile(r"final|after|断后|capacity|range|limit|cell|量程|pre-?load|vorkraft|设定")),
    ("other", "other", re.compile(r"\((?:extension|displ)|(?:load|force) at (?!max\w* (?:load|force))")),
    ("extensometer_gauge", "length", re.compile(rf"^(?=.*(?:extensom|strain ?\d|gerate|引伸)).*(?:{_GAUGE})|\ble$")),
    ("gauge", "length", re.compile(rf"{_GAUGE}|^l[0o]$")),
    ("break_distance", "length", re.compile(r"break (?:distance|to anchor)|distance to anchor|断口距")),
    ("area", "area", re.compile(r"\barea\b|querschnitt|\bsection\b|面[积積]|^s[0o]$")),
    ("maximum", "load", re.compile(r"max|peak|ultimate|hochst|^fm$|最大|峰值|破断[拉力]")),
    (
        "specimen",
        "specimen",
        re.compile(r"(?:^|: )(?:specimen(?: (?:id|label|name|no\.?|number))?|probe(?:nbezeichnung)?|试[样件]编?号)$"),
    ),
)


@dataclass(frozen=True)
class Statement:
    subject: str
    sheet: str
    cell: str
    text: str
    value: float = 0
    """In the base unit."""
    rounding: float = 0
    """Half of its last digit."""


def find_statements(sheet: Sheet, curve_rows: Collection[int], marks: set[str]) -> Iterator[Statement]:
    others = (row for row in range(len(sheet.rows)) if row not in curve_rows)
    for row in islice(others, LONGEST_PREAMBLE_ROWS):
        for column, cell in enumerate(sheet.rows[row][:100]):
            if is_word(cell):
                for part in _BETWEEN_BOXES.split(cell[:500]):
                    yield from _stated_at(sheet, row, column, part[:200], curve_rows, marks)
                if _NO_EXTENSOMETER.search(folded(f"{cell[:200]} {sheet.at(row, column + 1)[:200]}")):
                    yield Statement("no_extensometer", sheet.name, address(row, column), cell)


def agreed(statements: Sequence[Statement], subject: str) -> Statement | None:
    """The statement on a subject, unless there are several that differ."""
    found = [each for each in statements if each.subject == subject]
    return found[0] if len({each.value or each.text for each in found}) == 1 else None


def _stated_at(
    sheet: Sheet, row: int, column: int, cell: str, curve_rows: Collection[int], marks: set[str]
) -> Iterator[Statement]:
    """A name's value is in its own cell, to its right, or below it in a table. Its unit is beside either."""
    # Bluehill's "Section : Name" has spaces around its colon.
    inline = re.fullmatch(r"(.*\S)(?:[:：]|\s*=)\s*(\S.*)|(.*\S)[\s:]+([+-]?\d[\d.,]*\s*[^\d\s)]+2?)", cell)
    name, unit = split_unit((inline[1] or inline[3]) if inline else cell)
    subject, quantity = next(
        ((key, each) for key, each, words in _SUBJECTS if words.search(folded(name))), ("", "other")
    )
    if quantity == "other":
        return
    right = [(row, each) for each in range(column + 1, column + 4) if sheet.at(row, each)]
    below = [(each, column) for each in takewhile(lambda each: each not in curve_rows, range(row + 1, row + 100))]
    if quantity == "specimen":
        is_pair = len(list(filter(None, sheet.rows[row]))) == 2 or cell.endswith((":", "："))
        # In a line of boxes, another label and its figure follow.
        is_pair |= is_word(sheet.at(row, column + 2)) and is_figure(sheet.at(row, column + 3))
        text = (inline[2] if inline else None) or (sheet.at(*right[0]) if right and is_pair else "")
        if text and not is_unit(split_unit(text)[1]):
            yield Statement(subject, sheet.name, address(row, column), text)
        return
    if inline:
        places, texts = [(row, column)], [inline[2] or inline[4]]
    else:
        is_beside = bool(right) and (is_unit(sheet.at(*right[0])) or split_figure(sheet.at(*right[0])))
        places = right[:2] if is_beside else list(takewhile(lambda at: sheet.at(*at), below))
        texts = [sheet.at(*at) for at in places]
    unit = unit or next((text for text in texts[:2] if is_unit(text) and not is_figure(text)), "")
    for at, text in zip(places, texts, strict=True):
        figure, own_unit = split_figure(text) or ("", "")
        size, candidates = size_of(own_unit or unit), meanings(figure, marks) if figure else []
        if size and size[0] == quantity and len(candidates) == 1 and (value := abs(float(candidates[0]))) < 1e15:
            decimals = len(candidates[0].partition(".")[2])
            yield Statement(subject, sheet.name, address(*at), text, value * size[1], 0.5 * 10**-decimals * size[1])
