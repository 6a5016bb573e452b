"""Groups and specimen sizes that a table gives without a column headed for them. To miss one changes a verdict."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

from importers.boxes import Box, boxes_in, names_a_group
from importers.header import Column, Header
from importers.headings import Match
from importers.sorting import Body, LeftOut

GROUP = "group"
_MAY_GROUP = re.compile(
    r"(样品|试[件样块]|构件|委托)(编?号|名称)|[编序]号|.*部位|构件|楼层|(sample|member)(no|id)?|location"
)
_SMALLEST_GROUP = 3
# "面积" or "size" alone, in a box, may be the wall's.
_SHORTEST_LABEL = 4
_SQUARE_METRES = re.compile(r"(?<![mc])(m[²2]|㎡)|平方?米")
# Without a dolly's height, or the words that follow.
_SIZE = re.compile(
    r"[ΦφØø]?\s*\d[\d.,]*\s*(?:[cm]m[²2]?|[cm]㎡|[㎟㎠]|(?:平方)?[毫厘]米)?" r"(?:\s*[×xX*]\s*\d[\d.]*\s*(?:[cm]m)?)?"
)


def with_implied_group(body: Body, labels_at: Callable[[int], Sequence[str]]) -> Header | None:
    """A sample's number, or a place, that stands over equal runs of specimens is their group."""
    header = body.header
    if GROUP not in body.wanted or GROUP in header.found or header.grouped_by or GROUP in header.vocabulary.chosen:
        return None
    for column in header.columns:
        is_free = column.path and not column.is_dismissed and column.position < min(body.measured)
        is_chosen = column.match and column.match.wanted.name in header.vocabulary.chosen
        if is_free and not is_chosen and _MAY_GROUP.fullmatch(header.vocabulary.read(column.path[-1]).key):
            if sum(each.path == column.path for each in header.columns) > 1:  # tables side by side
                continue
            labels = labels_at(column.position)
            runs = [len(list(run)) * len(body.slots) for _, run in groupby(labels)]
            if all(labels) and len(runs) == len(set(labels)) > 1 and min(runs) == max(runs) >= _SMALLEST_GROUP:
                grouping = replace(column, match=Match(body.wanted[GROUP]))
                return replace(header, columns=tuple(grouping if each is column else each for each in header.columns))
    return None


def stated_in_boxes(
    body: Body, rows: Sequence[int], left_out: Sequence[LeftOut]
) -> dict[str, list[tuple[Box, Column] | None]]:
    """By wanted name, for each row: the nearest box above it, or else a size that is stated only below the table."""
    header, vocabulary = body.header, body.header.vocabulary
    sizes = {name for name, each in body.wanted.items() if each.is_size}
    lacking = (sizes if sizes.isdisjoint(header.found) else set()) | ({GROUP} - header.found)
    if body.sheet.is_turned or lacking.isdisjoint(body.wanted):
        return {}
    found: dict[str, list[tuple[Box, Column]]] = defaultdict(list)
    lines = [*range(header.rows.start), *(each.row for each in left_out if each.reason in ("text", "repeat"))]
    top = range(header.rows.start, header.rows.stop - 1)
    for box in boxes_in(body.sheet, sorted([*lines, *top])):
        label = vocabulary.read(box.label)
        match = vocabulary.match(label)
        if not match or (name := match.wanted.name) not in lacking:
            continue
        column = Column(box.position, (box.label,), label.unit, match)
        if name == GROUP:
            if names_a_group(box.text) or not vocabulary.recognises(box.text):
                found[name].append((box, column))
            continue
        is_of_specimen = len(label.key) >= _SHORTEST_LABEL and not _SQUARE_METRES.search(f"{label.unit} {box.text}")
        if is_of_specimen and (size := _SIZE.search(box.text)):
            found[name].append((replace(box, text=size[0].strip()), column))
    if len({box.text for box, _ in found[GROUP]}) < 2 or header.grouped_by:
        del found[GROUP]
    stated: dict[str, list[tuple[Box, Column] | None]] = {}
    for name, boxes in found.items():
        starts = [box.row for box, _ in boxes]
        before = (bisect_left(starts, row) for row in rows)
        stated[name] = [boxes[max(count - 1, 0)] if count or name != GROUP else None for count in before]
    return stated
