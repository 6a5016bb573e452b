"""From a testing machine's export to its curves, each with its peak, its strains and whatever is doubtful in it."""

from collections.abc import Sequence
from dataclasses import dataclass

from importers import Sheet
from qa.checks.text import Text, listed, quoted
from qa.sheets.curves.blocks import Block, Picks, Series, bearers
from qa.sheets.curves.channels import Channel
from qa.sheets.curves.loading import Loading
from qa.sheets.curves.statements import Statement, agreed, find_statements
from qa.sheets.curves.strain import Strain, StrainFinder
from qa.sheets.curves.traces import LONGEST_SUMMARY_ROWS, Trace, find_traces
from qa.sheets.found import FileError

# A machine catches its maximum between the points that it exports, so the two differ a little.
_NOTED_DIFFERENCE, _DOUBTFUL_DIFFERENCE = 0.005, 0.05


@dataclass(frozen=True)
class Curve:
    specimen: str
    """Empty where the file names none."""
    block: Block
    load: Channel
    loading: Loading
    strain: Strain | None
    travel_mm: Series | None
    needs_gauge_length: bool
    break_distance_mm: float | None
    doubts: list[Text]
    """Reasons not to believe the peak load."""
    notices: list[Text]

    def cell(self, index: int, channel: Channel) -> str:
        return self.block.sheet.address(self.block.rows[index], channel.position)


@dataclass(frozen=True)
class Found:
    """A specimen's trace, with what the file states of it alone and of all its specimens."""

    trace: Trace
    specimen: str
    own: Sequence[Statement]
    shared: Sequence[Statement]

    def stated(self, subject: str) -> float | None:
        statement = agreed(self.own, subject) or agreed(self.shared, subject)
        return statement.value if statement else None


def find_curves(sheets: Sequence[Sheet], picks: Picks) -> list[Found]:
    by_sheet = [(sheet, *find_traces(sheet, picks)) for sheet in sheets]
    traces = [trace for _, found, _ in by_sheet for trace in found]
    if not traces:
        return []
    if any(trace.load.quantity == "load" for trace in traces):  # a table of stresses is then the same test again
        traces = [trace for trace in traces if trace.load.quantity == "load"]
    traces = _without_copies(traces)
    statements: list[Statement] = []
    for sheet, found, _ in by_sheet:
        statements += find_statements(
            sheet, {row for trace in found for row in trace.rows_in_file}, traces[0].block.marks
        )
    if unread := _unread([block for _, _, summaries in by_sheet for block in summaries]):
        traces[0].notices.append(
            Text("These loads form no curve, and were not read: ", "以下荷载数据不构成曲线，未读取：") + listed(unread)
        )
    curves = []
    for trace in traces:
        sheet = trace.block.sheet
        is_alone = sum(each.block.sheet is sheet for each in traces) == 1
        own = [each for each in statements if len(traces) == 1 or (is_alone and each.sheet == sheet.name)]
        named = agreed(own, "specimen")
        specimen = trace.block.label or (named.text if named else sheet.name if is_alone and len(traces) > 1 else "")
        curves.append(Found(trace, specimen, own, statements))
    return curves


def _without_copies(traces: Sequence[Trace]) -> list[Trace]:
    """A workbook may hold a test both on its own sheet and among its series. The one with most channels stays."""
    alike: dict[tuple[float, ...], list[Trace]] = {}
    for trace in traces:
        alike.setdefault(tuple(trace.loads), []).append(trace)
    kept = [max(copies, key=lambda each: len(each.block.channels)) for copies in alike.values()]
    for trace, copies in zip(kept, alike.values(), strict=True):
        if len(copies) > 1:
            repeated = Text(
                "The file holds this curve {n} times; it was read once", "该曲线在文件中出现 {n} 次，只读取一次"
            )
            trace.notices.append(repeated.format(n=len(copies)))
    return kept


def _unread(blocks: Sequence[Block]) -> list[str]:
    """Those too long for a summary, which may be a specimen whose record is broken."""
    return [
        f"{block.sheet.name} {block.sheet.address(block.rows[0], load.position)}".strip()
        for block in blocks
        if len(block.rows) > LONGEST_SUMMARY_ROWS and not (load := bearers(block.channels)[0]).is_result
    ]


def measure(found: Found, picks: Picks, gauge_length_mm: float | None = None) -> Curve:
    trace = found.trace
    notices = list(trace.notices)
    loading = Loading(_loads_n(found, notices))
    gauge_length_mm = gauge_length_mm or found.stated("extensometer_gauge") or found.stated("gauge")
    denials = (each for each in found.own or found.shared if each.subject == "no_extensometer")
    finder = StrainFinder(trace.block, loading, picks, gauge_length_mm, lacks_extensometer=any(denials))
    strain = finder.find()
    doubts: list[Text] = []
    _check_course(trace, loading, doubts, notices)
    _check_maximum(found, loading.peak_n, doubts, notices)
    distance = agreed(found.own, "break_distance")
    return Curve(
        found.specimen,
        trace.block,
        trace.load,
        loading,
        strain,
        finder.travel_mm(),
        finder.needs_gauge_length,
        distance.value if distance else None,
        doubts,
        notices + finder.notices,
    )


def _loads_n(found: Found, notices: list[Text]) -> list[float]:
    trace = found.trace

    def refusal(problem: Text) -> FileError:
        return trace.block.ask(problem.format(name=quoted(trace.load.title)), trace.load)

    if trace.load.scale is None:
        error = refusal(
            Text(
                "the heading {name} gives no known unit; add one to it or choose it",
                "表头{name}没有可识别的单位，请在表头注明或另行指定",
            )
        )
        error.needs_unit = True
        raise error
    # Not by the largest load alone, which may be a jolt the other way at the break.
    leaning, scale = sum(load * abs(load) for load in trace.loads), 1.0
    if not leaning:
        raise refusal(Text("{name} is zero throughout", "{name}全部为零"))
    if trace.load.quantity == "stress":
        scale = found.stated("area") or 0
        if not scale:
            raise refusal(
                Text(
                    "{name} is a stress, and the file states no area; export the load",
                    "{name}是应力，且文件未给出截面面积；请导出荷载",
                )
            )
        notices.append(
            Text(
                "The load is the stress × the stated area of {area:g} mm²", "荷载 = 应力 × 文件给出的面积 {area:g} mm²"
            ).format(area=scale)
        )
    if leaning < 0:
        scale = -scale
        notices.append(
            Text(
                "The loads are negative, as in compression, and were read without their sign",
                "荷载为负值（通常表示受压），已按绝对值读取",
            )
        )
    return [load * scale for load in trace.loads]


def _check_course(trace: Trace, loading: Loading, doubts: list[Text], notices: list[Text]) -> None:
    def cell(index: int) -> str:
        return trace.block.sheet.address(trace.block.rows[index], trace.load.position)

    if loading.peak_is_spike:
        spike = Text(
            "The load leaps to its peak at {cell}: that may be interference",
            "荷载在 {cell} 处突跳至峰值，可能是干扰信号",
        )
        doubts.append(spike.format(cell=cell(loading.peak)))
    if loading.reloading:
        index, after_break = loading.reloading
        again = Text(
            "The load comes off and rises again by {cell}: the record holds several cycles or specimens",
            "荷载卸除后在 {cell} 前再次上升，记录中含多次加载或多根试样",
        )
        (doubts if after_break else notices).append(again.format(cell=cell(index)))
    if loading.resting_n:
        resting = Text(
            "After the break the load rests at {n:.4g} N: if the machine was not zeroed, the peak is out by as much",
            "断裂后荷载停留在 {n:.4g} N；如试验机未清零，峰值含有同样的偏差",
        )
        notices.append(resting.format(n=loading.resting_n))
    if not loading.shows_break:
        notices.append(
            Text(
                "The record ends under full load: if it was cut short, the peak and the elongation are too low",
                "记录结束时荷载尚未下降；如数据不完整，峰值和伸长率将偏低",
            )
        )
    elif loading.unloaded - loading.breaking > max(5, loading.breaking // 20):
        first = Text(
            "The specimen carried on after the load fell at {cell}, which was taken as the break",
            "荷载在 {cell} 处骤降后试样仍继续承载，以该处作为断裂点",
        )
        notices.append(first.format(cell=cell(loading.breaking)))


def _check_maximum(found: Found, peak_n: float, doubts: list[Text], notices: list[Text]) -> None:
    stated = [each for each in found.shared if each.subject == "maximum" and each.value]
    if not stated:
        return
    nearest = min(stated, key=lambda each: abs(each.value - peak_n))
    difference = (abs(nearest.value - peak_n) - nearest.rounding) / peak_n
    if difference > _NOTED_DIFFERENCE:
        differs = Text(
            "The curve's peak is {peak:.7g} N, but {cell} states a maximum of {stated:.7g} N",
            "曲线峰值为 {peak:.7g} N，而 {cell} 给出的最大力为 {stated:.7g} N",
        ).format(peak=peak_n, cell=f"{nearest.sheet} {nearest.cell}".strip(), stated=nearest.value)
        # A far greater figure may be the machine's capacity, and in any case flatters no specimen.
        (doubts if difference > _DOUBTFUL_DIFFERENCE and nearest.value < peak_n else notices).append(differs)
