"""A curve's figures, for a person and for a program."""

from collections.abc import Sequence

from qa.checks.errors import InputError
from qa.checks.text import COLON, EMPTY, Text, identity, listed, quoted
from qa.sheets.cells import place
from qa.sheets.curves.reading import Curve

_SOURCES = {
    "extensometer": Text("extensometer", "引伸计"),
    "crosshead": Text("crosshead, not an extensometer", "横梁位移，非引伸计"),
    "unstated": Text("source not stated", "来源不明"),
}
_LINES = {
    "peak_load_n": Text("Peak load: {x:.7g} N", "峰值荷载：{x:.7g} N"),
    "strain_20": Text("Strain at 20% of it: {x:.6f}", "20% 峰值荷载时应变：{x:.6f}"),
    "strain_60": Text("Strain at 60% of it: {x:.6f}", "60% 峰值荷载时应变：{x:.6f}"),
    "elongation_pct": Text("Elongation at break: {x:.3f}%", "断裂伸长率：{x:.3f}%"),
}


def chosen_curve(curves: Sequence[Curve], specimen: str | None) -> Curve:
    """By its name or else its number. Of several, none is taken unasked."""
    named = [each for each in curves if specimen is None or identity(each.specimen) == identity(specimen)]
    named = named or [each for number, each in enumerate(curves, start=1) if str(number) == specimen]
    if len(named) == 1:
        return named[0]
    each_curve = (
        " ".join(filter(None, (f"({number})", each.specimen[:40], f"{each.loading.peak_n:.7g} N")))
        for number, each in enumerate(curves, start=1)
    )
    problem = Text(
        "the file's curves are {curves}; choose one with --specimen, or give --all",
        "文件中的曲线有：{curves}；请用 --specimen 指定一条，或加 --all",
    )
    raise InputError(problem.format(curves=listed(each_curve, most=30)))


def _figures(curve: Curve) -> dict[str, float]:
    figures: dict[str, float | None] = {"peak_load_n": curve.loading.peak_n}
    if strain := curve.strain:
        elongation_pct = None if strain.at_break is None else 100 * strain.at_break
        figures |= {"strain_20": strain.at_20, "strain_60": strain.at_60, "elongation_pct": elongation_pct}
    return {name: float(f"{value:.12g}") for name, value in figures.items() if value is not None}


def as_data(curve: Curve, language: str) -> dict[str, object]:
    """What the file does not give is left out."""
    facts = {
        "strain_source": curve.strain and curve.strain.source,
        "strain_column": curve.strain and curve.strain.channel.title,
        "load_column": curve.load.title,
        "specimen": curve.specimen,
        "sheet": curve.block.sheet.name,
        "peak_cell": curve.cell(curve.loading.peak, curve.load),
        "points": len(curve.block.rows),
    }
    notices = [each.to(language) for each in (*curve.doubts, *curve.notices)]
    stated = {name: fact for name, fact in facts.items() if fact}
    return {**_figures(curve), **stated, "doubtful": bool(curve.doubts), "notices": notices}


def as_text(curve: Curve) -> Text:
    lines = [Text("Specimen", "试样") + COLON + curve.specimen if curve.specimen else EMPTY]
    lines += [_LINES[name].format(x=value) for name, value in _figures(curve).items()]
    load = Text("Load column: {name}, {n} points; peak in {place}", "荷载列：{name}，共 {n} 点；峰值位于{place}")
    peak = place(curve.block.sheet.name, cell=curve.cell(curve.loading.peak, curve.load))
    lines.append(load.format(name=quoted(curve.load.title), n=len(curve.block.rows), place=peak))
    if strain := curve.strain:
        column = Text("Strain column: {name} ({source})", "应变列：{name}（{source}）")
        lines.append(column.format(name=quoted(strain.channel.title), source=_SOURCES[strain.source]))
    lines += [Text("Doubtful: ", "存疑：") + each for each in curve.doubts]
    lines += [Text("Note: ", "提示：") + each for each in curve.notices]
    return Text.of("\n").join(filter(None, lines))
