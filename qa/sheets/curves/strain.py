"""Which column is the strain, where it came from, and how far it can be believed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from statistics import StatisticsError, linear_regression

from qa.checks.text import Text, listed, quoted
from qa.sheets.curves.blocks import Block, Picks, Series
from qa.sheets.curves.channels import Channel, Source
from qa.sheets.curves.loading import Loading

_BEST_FIRST = ("extensometer", "unstated", "crosshead")
_FROM_CROSSHEAD = Text(
    "{name} follows the crosshead, not an extensometer: it includes slip and the machine's own stretch",
    "{name}由横梁位移得出，不是引伸计应变，其中含有夹具滑移和试验机变形",
)


@dataclass(frozen=True)
class Strain:
    channel: Channel
    source: Source
    values: Series
    """As a ratio, rising with the load."""
    at_20: float | None = None
    at_60: float | None = None
    at_break: float | None = None


class StrainFinder:
    def __init__(
        self, block: Block, loading: Loading, picks: Picks, gauge_length_mm: float | None, *, lacks_extensometer: bool
    ) -> None:
        self.lacks_extensometer = lacks_extensometer
        self.block, self.loading, self.picks, self.gauge_length_mm = block, loading, picks, gauge_length_mm
        self.notices: list[Text] = []
        self.needs_gauge_length = False
        lengths = [each for each in block.of("length") if not picks.names("strain", each)]
        self.travels = {each: block.series(each) for each in lengths if each.source == "crosshead"}

    def travel_mm(self) -> Series | None:
        moving = (self._rising(values) for channel, values in self.travels.items() if channel.scale)
        return next(filter(None, moving), None)

    def find(self) -> Strain | None:
        found = [strain for channel in self._candidates() if (strain := self._read(channel))]
        found.sort(key=lambda each: (_BEST_FIRST.index(each.source), each.channel.quantity != "strain"))
        if not found:
            if not self.notices:
                self.notices.append(
                    Text(
                        "The file has no strain; crosshead travel is not taken for it",
                        "文件中没有应变；横梁位移不作为应变",
                    )
                )
            return None
        best = found[0]
        if best.source != "crosshead":  # what was said of the other columns no longer matters
            self.notices, self.needs_gauge_length = [], False
        self._explain(best, [each for each in found[1:] if each.source == best.source != "crosshead"])
        return self._measure(best)

    def _note(self, notice: Text, channel: Channel, **parts: object) -> None:
        self.notices.append(notice.format(name=quoted(channel.title), **parts))

    def _candidates(self) -> list[Channel]:
        if "strain" in self.picks.columns:
            picked = [each for each in self.block.channels if self.picks.names("strain", each)]
            if not picked or picked[0].quantity not in ("strain", "length"):
                problem = Text("no column of strain or extension is headed {name}", "找不到表头为{name}的应变或变形列")
                raise self.block.ask(problem.format(name=quoted(self.picks.columns["strain"])), self.block.channels[0])
            return picked
        strains = self.block.of("strain")
        for channel in strains:
            if not channel.is_deformation:
                self._note(
                    Text(
                        "{name} was not recognised: choose it if it is the strain", "未能识别{name}，如为应变请指定该列"
                    ),
                    channel,
                )
        return [each for each in (*strains, *self.block.of("length")) if each.is_deformation]

    def _read(self, channel: Channel) -> Strain | None:
        if channel.quantity == "length" and channel.source == "crosshead" and not self._is_picked_extension(channel):
            return None
        values = self._rising(self.block.series(channel))
        if values is None:
            self._note(
                Text("{name} does not change with the load, and was not used", "{name}不随荷载变化，未采用"), channel
            )
            return None
        source = self._source(channel, values)
        if channel.quantity == "length" and source != "extensometer":
            if source == "unstated":
                self._note(
                    Text(
                        "{name} may be crosshead travel: choose it if it is an extensometer's",
                        "{name}可能是横梁位移；如为引伸计变形请指定该列",
                    ),
                    channel,
                )
            return None
        if channel.scale is None and not self._is_ratio(channel, values):
            self._note(Text("{name} states no known unit, and was not used", "{name}没有可识别的单位，未采用"), channel)
            return None
        if channel.quantity == "strain":
            return Strain(channel, source, values)
        if not self.gauge_length_mm:
            self.needs_gauge_length = True
            self._note(
                Text(
                    "{name} gives a strain only with the extensometer's gauge length",
                    "{name}需要引伸计标距才能换算为应变",
                ),
                channel,
            )
            return None
        return Strain(channel, source, [None if each is None else each / self.gauge_length_mm for each in values])

    def _is_picked_extension(self, channel: Channel) -> bool:
        """Only this word means the crosshead on one machine and the extensometer on another."""
        return self.picks.names("strain", channel) and "extension" in channel.name

    def _is_percent(self, channel: Channel) -> bool:
        return self.block.sheet.at(self.block.rows[self.loading.peak], channel.position).endswith("%")

    def _is_ratio(self, channel: Channel, values: Series) -> bool:
        is_small = all(abs(value or 0) < 1 for value in values[: self.loading.breaking + 1])
        return channel.quantity == "strain" and (is_small or self._is_percent(channel))

    def _rising(self, values: Series) -> Series | None:
        """With the sign that makes it grow under load. None for a channel with nothing plugged in."""
        loading = self.loading
        stretch = values[
            max(0, loading.reaching(0.2 * loading.peak_n) - 1) : loading.reaching(0.6 * loading.peak_n) + 1
        ]
        known = [value for value in stretch if value is not None]
        if len(known) < 2 or known[0] == known[-1]:
            return None
        wander = max(known) - min(known)
        if abs(known[-1] - known[0]) < wander / 2 or (len(known) > 9 and _is_noise(known, wander)):
            return None
        return values if known[-1] > known[0] else [None if value is None else -value for value in values]

    def _follows_travel(self, channel: Channel, values: Series) -> bool:
        """A strain follows it at any slope. A length does only if it is about as great: a gauge spans less."""
        end = self.loading.breaking + 1
        slopes = (_proportion(travel[:end], values[:end]) for travel in self.travels.values())
        least = 0.9 if channel.quantity == "length" and channel.scale else 0
        return any(abs(slope) > least for slope in slopes)

    def _source(self, channel: Channel, values: Series) -> Source:
        if self.picks.names("strain", channel) and (channel.source == "unstated" or channel.quantity == "length"):
            return "extensometer"
        if self.lacks_extensometer and not self.picks.names("strain", channel):  # as the preamble says
            return "crosshead"
        if channel.source != "unstated" or not any(map(self._rising, self.travels.values())):
            return channel.source
        return "crosshead" if self._follows_travel(channel, values) else "extensometer"

    def _explain(self, strain: Strain, rivals: Sequence[Strain]) -> None:
        channel = strain.channel
        if strain.source == "crosshead":
            remedy = Text(
                ". If it is an extensometer's, choose it as the strain", "。如确为引伸计数据，请将其指定为应变列"
            )
            self._note(_FROM_CROSSHEAD + (remedy if channel.source == "unstated" else ""), channel)
        elif strain.source == "unstated":
            self._note(
                Text(
                    "The file does not say whether {name} is an extensometer's: make sure that it is",
                    "文件未说明{name}是否来自引伸计，请核实",
                ),
                channel,
            )
        elif self._follows_travel(channel, strain.values):
            self._note(
                Text(
                    "{name} keeps exact step with the crosshead: make sure that an extensometer was fitted",
                    "{name}与横梁位移完全成比例，请核实是否装有引伸计",
                ),
                channel,
            )
        elif channel.source == "unstated" and not self.picks.names("strain", channel):
            self._note(
                Text(
                    "{name} differs from the crosshead's travel, so it was taken as the extensometer's",
                    "{name}与横梁位移不同，按引伸计数据采用",
                ),
                channel,
            )
        if channel.scale is None and not self._is_percent(channel):
            self._note(
                Text(
                    "{name} states no unit, and was read as mm/mm, not as %",
                    "{name}未注明单位，已按 mm/mm（而非 %）读取",
                ),
                channel,
            )
        if channel.quantity == "length":
            self._note(
                Text("The strain is {name} ÷ a gauge length of {mm:g} mm", "应变 = {name} ÷ 标距 {mm:g} mm"),
                channel,
                mm=self.gauge_length_mm,
            )
        if others := [quoted(each.channel.title) for each in rivals if not _is_same(each, strain)]:
            self._note(
                Text("{name} was used, and not {others}", "采用{name}，未采用{others}"), channel, others=listed(others)
            )

    def _measure(self, strain: Strain) -> Strain:
        loading, values = self.loading, strain.values
        at_20, at_60 = (loading.value_at(values, share * loading.peak_n) for share in (0.2, 0.6))
        start = next(value for value in values if value is not None)
        if at_20 is None or at_60 is None or at_60 <= at_20:
            self._note(
                Text(
                    "{name} is not recorded from 20% to 60% of the peak load",
                    "{name}在峰值荷载的 20%～60% 之间记录不全",
                ),
                strain.channel,
            )
            return strain
        if abs(start) > (at_60 - at_20) / 4 and loading.loads_n[0] < 0.05 * loading.peak_n:
            self._note(
                Text(
                    "{name} does not start at zero, and was counted from its first value",
                    "{name}的初值不为零，已从初值起算",
                ),
                strain.channel,
            )
            values = [None if value is None else value - start for value in values]
            at_20, at_60 = at_20 - start, at_60 - start
        strain = replace(strain, values=values, at_20=at_20, at_60=at_60)
        lost = _lost_at(values, loading.reaching(0.2 * loading.peak_n), loading.breaking)
        if lost is None:
            return replace(strain, at_break=values[loading.breaking])
        notice = Text(
            "{name} stops, leaps or turns back at {cell}, as when an extensometer slips or is taken off:"
            " it gives no elongation at break",
            "{name}在 {cell} 处中断、突跳或回退（引伸计可能打滑或已摘除），不能得出断裂伸长率",
        )
        self._note(
            notice, strain.channel, cell=self.block.sheet.address(self.block.rows[lost], strain.channel.position)
        )
        strain = replace(strain, values=[*values[:lost], *[None] * (len(values) - lost)])
        return strain if lost > loading.reaching(0.6 * loading.peak_n) else replace(strain, at_20=None, at_60=None)


def _is_same(one: Strain, other: Strain) -> bool:
    """One channel in two units, as against two gauges that keep step at different sizes."""
    return abs(_proportion(one.values, other.values) - 1) < 0.01


def _is_noise(values: Sequence[float], wander: float) -> bool:
    """Noise leaps about its whole range from one point to the next."""
    return sum(abs(other - one) for one, other in pairwise(values)) / len(values) > wander / 6


def _proportion(travel: Series, values: Series) -> float:
    """The slope, if the two lie on a straight line but for the rounding of their last digits; else zero."""
    pairs = [(x, y) for x, y in zip(travel, values, strict=True) if x is not None and y is not None]
    xs, ys = [x for x, _ in pairs], [y for _, y in pairs]
    try:
        slope, intercept = linear_regression(xs, ys)
    except StatisticsError:
        return 0
    span = max(ys) - min(ys)
    rounding = min(_resolution(ys) + abs(slope) * _resolution(xs), 0.02 * span) if len(pairs) > 20 else 0
    return slope if all(abs(slope * x + intercept - y) <= 0.001 * span + rounding for x, y in pairs) else 0


def _resolution(values: Sequence[float]) -> float:
    return min((other - one for one, other in pairwise(sorted(set(values)))), default=0)


def _lost_at(values: Series, start: int, end: int) -> int | None:
    """The point at which a strain channel stops following the specimen, if it does before the break."""
    known = [(index, value) for index in range(start, end + 1) if (value := values[index]) is not None]
    if not known:
        return start
    span = max(value for _, value in known) - min(value for _, value in known)
    steps = [(index, value - before) for (_, before), (index, value) in pairwise(known)]
    for at, (index, step) in enumerate(steps if len(known) > 30 else ()):
        if abs(step) > 0.05 * span and abs(step) > 10 * _usual_step(steps[max(0, at - 5) : at + 6]):
            return index
    furthest, most = max(known, key=lambda each: each[1])
    if known[-1][1] < most - 0.05 * span:
        return furthest + 1
    runs = [len(list(run)) for _, run in groupby(value for _, value in known)]
    if runs[-1] > max(2, 3 * max(runs[:-1], default=0), len(known) // 50):
        return known[-runs[-1] + 1][0]
    return None if known[-1][0] == end else known[-1][0] + 1


def _usual_step(steps: Sequence[tuple[int, float]]) -> float:
    return sorted(abs(step) for _, step in steps)[len(steps) // 2]
