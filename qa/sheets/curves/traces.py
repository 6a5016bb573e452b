"""From blocks of figures to one trace of load for each specimen. A table of results is no trace."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from importers import Sheet
from importers.grid import SPACES, column_letters
from qa.checks.text import Text, listed, quoted
from qa.sheets.curves.blocks import Block, Picks, bearers, find_blocks, is_figure, is_word
from qa.sheets.curves.channels import Channel

FEWEST_POINTS = 5
LONGEST_SUMMARY_ROWS = 20
_MOST_ROWS_TURNED = 300


@dataclass(frozen=True)
class Trace:
    block: Block
    """With only the rows that have a load."""
    load: Channel
    loads: list[float]
    notices: list[Text]

    @property
    def rows_in_file(self) -> Sequence[int]:
        return [each.position for each in self.block.channels] if self.block.sheet.is_turned else self.block.rows


def find_traces(sheet: Sheet, picks: Picks) -> tuple[list[Trace], list[Block]]:
    """The curves, and the other blocks, which are summaries."""
    found = _traces_down(sheet, picks)
    if not found[0] and (turned := _long_rows_turned(sheet)) and (across := _traces_down(turned, picks))[0]:
        return across
    return found


def _long_rows_turned(sheet: Sheet) -> Sheet | None:
    """Where each channel is a row, with its name and unit in front. The short rows are the preamble."""
    if len(sheet.rows) > _MOST_ROWS_TURNED:
        return None
    rows = [cells if sum(map(is_figure, cells[: 2 * FEWEST_POINTS])) >= FEWEST_POINTS else [] for cells in sheet.rows]
    return replace(sheet, rows=rows, merges=[]).turned() if any(rows) else None


def _traces_down(sheet: Sheet, picks: Picks) -> tuple[list[Trace], list[Block]]:
    joined: list[Block] = []
    latest: dict[tuple[Channel, ...], Block] = {}
    for block in find_blocks(sheet, picks):
        earlier = latest.get(tuple(block.channels))
        if earlier and _continues(earlier, block):
            earlier.rows += block.rows
        else:
            joined.append(block)
            latest[tuple(block.channels)] = block
    traces, summaries = [], []
    for whole in joined:
        parts = [] if bearers(whole.channels)[0].is_result else list(_specimens(whole))
        are_curves = [_is_curve(part) for part in parts]
        if not any(are_curves):
            summaries.append(whole)
            continue
        traces += [_trace(part) for part, is_curve in zip(parts, are_curves, strict=True) if is_curve]
        if strays := [_span(part) for part, is_curve in zip(parts, are_curves, strict=True) if not is_curve]:
            traces[-1].notices.append(
                Text("Rows that hold no curve: ", "以下各行不构成曲线，未读取：") + listed(strays)
            )
    if traces and len(unread := _unread_rows(sheet, joined)) > LONGEST_SUMMARY_ROWS:
        notice = Text(
            "{n} rows of figures, from row {row} on, stand under no heading of load and were not read",
            "自第 {row} 行起有 {n} 行数字不在荷载表头之下，未读取",
        )
        traces[-1].notices.append(notice.format(n=len(unread), row=_line(sheet, unread[0])))
    return traces, summaries


def _unread_rows(sheet: Sheet, blocks: Sequence[Block]) -> list[int]:
    read = {row for block in blocks for row in block.rows}
    others = ((row, cells) for row, cells in enumerate(sheet.rows) if row not in read)
    return [row for row, cells in others if sum(map(is_figure, cells)) > sum(map(is_word, cells))]


def _span(block: Block) -> str:
    return f"{_line(block.sheet, block.rows[0])}–{_line(block.sheet, block.rows[-1])}"


def _line(sheet: Sheet, row: int) -> str:
    return column_letters(row) if sheet.is_turned else str(row + 1)


def _known(block: Block, channel: Channel) -> list[float]:
    return [value for value in block.series(channel, roughly=True) if value is not None]


def _clock(block: Block) -> Channel | None:
    """The time in the finest unit: a column of days is the date."""
    return min(block.of("time"), key=lambda each: each.scale or 1, default=None)


def _continues(earlier: Block, block: Block) -> bool:
    """Machines repeat their headings at each page, buffer or stage of one test."""
    if earlier.label != block.label:
        return False
    seam = replace(block, rows=[earlier.rows[-1], *block.rows])
    clock = _clock(block)
    times = _known(seam, clock) if clock else []
    if len(times) > 1 and times[1] >= times[0] and len(earlier.rows) > 2:
        return True
    loads = [abs(load) for load in _known(seam, bearers(block.channels)[0])]
    return len(loads) > 1 and loads[1] > 0.1 * max(loads) and abs(loads[1] - loads[0]) < 0.1 * max(loads)


def _specimens(block: Block) -> Iterator[Block]:
    """One after another under the same headings: each has its own name, or starts the clock again unloaded."""
    names, clock = block.of("specimen"), _clock(block)
    labels = [block.sheet.at(row, names[0].position) if names else "" for row in block.rows]
    if 2 * len(set(labels)) > len(labels):  # a table of results, with a specimen to each row
        return
    times = block.series(clock, roughly=True) if clock else [None] * len(block.rows)
    start, label, latest, highest = 0, labels[0], 0.0, 0.0
    loads = block.series(bearers(block.channels)[0], roughly=True)
    for index, (time, load) in enumerate(zip(times, loads, strict=True)):
        starts_again = time is not None and time < 0.2 * latest and abs(load or 0) < 0.2 * highest
        if starts_again or labels[index] not in ("", label):
            yield replace(block, rows=block.rows[start:index], label=label or block.label)
            start, label, latest, highest = index, labels[index], 0.0, 0.0
        latest, highest = max(latest, time or 0), max(highest, abs(load or 0))
    yield replace(block, rows=block.rows[start:], label=label or block.label)


def _is_curve(block: Block) -> bool:
    """Its load climbs to the peak by steps, or it is a long record in time. Specimens' results scatter."""
    loads = [abs(load) for load in _known(block, bearers(block.channels)[0])]
    if len(loads) < FEWEST_POINTS:
        return False
    clock = _clock(block)
    times = _known(block, clock) if clock and clock.scale and clock.scale <= 1 else []
    if len(times) >= 20 and times[-1] > times[0] and all(one <= other for one, other in pairwise(times)):
        return True
    peak = max(loads)
    rise = loads[: loads.index(peak) + 1]
    if min(rise) > 0.35 * peak or sum(load < 0.75 * peak for load in rise) < 2:
        return False
    steps = [abs(other - one) for one, other in pairwise(rise)]
    return sum(steps) <= 1.5 * peak or (len(rise) >= 30 and median(steps) < 0.05 * peak)


def _trace(block: Block) -> Trace:
    load, notices = _only_load(block), _check_widths(block)
    values = block.series(load)
    for row, value in zip(block.rows, values, strict=True):
        text = block.sheet.at(row, load.position)
        if value is None and (is_word(text) or is_figure(text)):  # it may have been the peak
            raise block.refuse(
                Text("the load {text} is not a number", "荷载{text}不是数字").format(text=quoted(text)), row, load
            )
    kept = [(row, value) for row, value in zip(block.rows, values, strict=True) if value is not None]
    if blank := [
        _line(block.sheet, row)
        for row, value in zip(block.rows, values, strict=True)
        if value is None and row < kept[-1][0]
    ]:
        notices.append(Text("Rows with no load were left out: ", "以下各行没有荷载，未读取：") + listed(blank))
    return Trace(replace(block, rows=[row for row, _ in kept]), load, [value for _, value in kept], notices)


def _only_load(block: Block) -> Channel:
    """Of several, the first will do only if they are one load in different units."""
    loads = bearers(block.channels)
    loads = [each for each in loads if each.is_named_load] or loads
    if len(loads) == 1:
        return loads[0]
    peaks = [max(map(abs, _known(block, each)), default=0) for each in loads]
    loads = [each for each, peak in zip(loads, peaks, strict=True) if peak] or loads[:1]
    if len(loads) > 1 and min(filter(None, peaks)) < 0.995 * max(peaks):
        problem = Text("several columns hold a load: {names}; choose one", "有多个荷载列：{names}，请指定一个")
        raise block.ask(problem.format(names=listed(quoted(each.title) for each in loads)), loads[0])
    return loads[0]


def _check_widths(block: Block) -> list[Text]:
    """In text, a line with a figure too many or too few has its figures under the wrong headings."""
    sheet, last = block.sheet, block.channels[-1]
    if not sheet.separator or block.has_neighbours or sheet.is_turned:
        return []
    widths = [_width(sheet.rows[row]) for row in block.rows]
    headed = max(last.position + 1, _width(sheet.rows[block.heading_row]))
    overlong = [row for row, width in zip(block.rows, widths, strict=True) if width > headed]
    # A few are someone's sums beside the curve.
    if 2 * sum(is_figure(sheet.at(row, headed)) for row in overlong) > len(widths):
        problem = Text(
            "the rows have more figures than headings; head every column, and use no decimal comma between commas",
            "各行的数字多于表头的列数；请补全表头，逗号分隔时小数点不能用逗号",
        )
        raise block.refuse(problem, overlong[0], replace(last, position=headed))
    if sheet.separator == SPACES and median(widths) != last.position + 1:
        problem = Text(
            "the headings do not line up with the figures; separate the columns by tabs or commas",
            "表头与数据的列数不符，请改用制表符或逗号分隔",
        )
        raise block.refuse(problem, block.heading_row, last)
    if widths[-1] < widths[-2] and block.rows[-1] == len(sheet.rows) - 1:
        cut = Text("The last row, {row}, is cut short and was left out", "最后一行（第 {row} 行）不完整，未读取")
        return [cut.format(row=block.rows.pop() + 1)]
    return []


def _width(cells: Sequence[str]) -> int:
    return next((len(cells) - back for back, cell in enumerate(reversed(cells)) if cell), 0)
