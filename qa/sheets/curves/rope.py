"""A curve as a reading of the rope tensile test. Only an extensometer's strain gives its modulus and elongation."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import PurePosixPath
from typing import Any

from importers import ReadError
from qa.checks.conditions import SPECIMEN
from qa.checks.declaration import Check, Typed
from qa.checks.errors import InputError
from qa.checks.fields import Field, Label, Values, parse_values, without_blanks
from qa.checks.jgj325 import rope_tensile, ropes
from qa.checks.jgj325.rope_tensile import BREAK_DISTANCE, ELONGATION, GAUGE_LENGTH, MODULUS, STRAIN_20, STRAIN_60
from qa.checks.text import Text, identity
from qa.sheets.curves.blocks import Picks, Series
from qa.sheets.curves.files import curves_in
from qa.sheets.curves.reading import Curve, measure
from qa.sheets.found import FileChoices, FileError

STRAIN_COLUMN = Label("strain_column", Text("Extensometer's column, if any (letter)", "引伸计所在列（如有，填列号）"))
ASKED: tuple[Field, ...] = (SPECIMEN, BREAK_DISTANCE, STRAIN_COLUMN, GAUGE_LENGTH, MODULUS, ELONGATION)
"""What a person may add to a curve."""
_ROLES = {ropes.LOAD.name: "load", STRAIN_20.name: "strain", STRAIN_60.name: "strain", "extension_mm": "strain"}
_DRAWN_STRIPS = 80


@dataclass(frozen=True)
class CurveReading:
    key: str
    """The file's name, with "#2" for the second of several curves in it."""
    values: dict[str, str]
    sheet: str
    cells: dict[str, str]
    """By field: the address of the point that gave its value."""
    notices: list[Text]
    lacking: list[Field]
    """What the check needs or could use instead, and neither the file nor a person has given."""
    fingerprint: str
    drawing: dict[str, Any]
    """`points` of [x, load in N] up to the break. The `axis` is "strain" in %, or the crosshead's "travel" in mm."""

    @property
    def cell(self) -> str:
        return self.cells[ropes.LOAD.name]


def curve_readings(
    check: Check,
    params: Values,
    file_name: str,
    data: bytes,
    given: Mapping[str, Typed] | None = None,
    choices: FileChoices | None = None,
) -> list[CurveReading] | None:
    """None for a file that holds no curve. `given` has values of ASKED, by a curve's key or its specimen."""
    if check is not rope_tensile.CHECK:
        return None
    choices = choices or FileChoices()
    columns, units = (
        {_ROLES[name]: text for name, text in chosen.items() if name in _ROLES}
        for chosen in (choices.columns, choices.units)
    )
    picks, stem = Picks(choices.sheet, columns, units), PurePosixPath(file_name).stem
    with _naming(file_name):
        try:
            found = curves_in(data, picks)
        except ReadError:  # the table reader, with its own headings, will read it or say why not
            return None
        readings = []
        for number, each in enumerate(found, start=1):
            suffix = f"#{number}" if len(found) > 1 else ""
            specimen = (each.specimen or stem + suffix.replace("#", "-"))[: SPECIMEN.longest]
            added = _added(given or {}, file_name + suffix, stem + suffix, specimen)
            gauge_length_mm = parse_values(ASKED, added)[GAUGE_LENGTH.name]
            column = added.pop(STRAIN_COLUMN.name, "").strip()
            own_picks = replace(picks, columns=columns | {"strain": column}) if column else picks
            curve = measure(each, own_picks, float(gauge_length_mm or 0))
            readings.append(_reading(curve, params, file_name + suffix, {SPECIMEN.name: specimen}, added))
    return readings or None


def refuse_curve(check: Check, data: bytes) -> None:
    """Where only a table of readings will do. So many points would never pass as specimens, so a big file is let be."""
    if check is not rope_tensile.CHECK or len(data) > 5 * 2**20:
        return
    with suppress(ReadError):
        if curves_in(data, Picks()):
            problem = Text(
                "this is a testing machine's curve, not a table of specimens; use siteqa curve or siteqa import",
                "这是试验机曲线，不是试样结果表；请使用 siteqa curve 或 siteqa import",
            )
            raise FileError(problem)


@contextmanager
def _naming(file_name: str) -> Iterator[None]:
    """Among several files, a fault must say whose it is."""
    try:
        yield
    except InputError as fault:
        error = fault if isinstance(fault, FileError) else FileError(fault.problem, fault.field)
        error.label, error.place = fault.label, Text(", ", "，").join(filter(None, (file_name, fault.place)))
        if error.needs_unit:
            error.field, error.label = ropes.LOAD.name, ropes.LOAD.label
        raise error from None


def _added(given: Mapping[str, Typed], key: str, stem: str, specimen: str) -> dict[str, str]:
    names = [name for name in given if name in (key, stem)] or [
        name for name in given if identity(name) == identity(specimen)
    ]
    return {field: str(typed) for name in names for field, typed in without_blanks(given[name]).items()}


def _reading(curve: Curve, params: Values, key: str, named: dict[str, str], added: dict[str, str]) -> CurveReading:
    loading, notices = curve.loading, list(curve.notices)
    if curve.doubts:
        raise InputError(
            curve.doubts[0] + Text("; check the test, and type its reading by hand", "；请核查试验并手工录入读数")
        )
    measured = {ropes.LOAD.name: f"{loading.peak_n:.7g}"}
    cells = {ropes.LOAD.name: curve.cell(loading.peak, curve.load)}
    try:
        _judge_alone(params, measured)
    except InputError as error:
        error.place = curve.block.refuse(error.problem, curve.block.rows[loading.peak], curve.load).place
        raise
    strains = _from_preload(curve, notices)
    if strains and curve.strain:
        found = _deformations(curve, strains)
        try:
            _judge_alone(params, measured | {name: text for name, (text, _) in found.items()})
            measured |= {name: text for name, (text, _) in found.items()}
            cells |= {name: curve.cell(index, curve.strain.channel) for name, (_, index) in found.items()}
        except InputError as error:
            notices.append(Text("The strains were not used: ", "未采用应变：") + error.problem)
            strains = None
    if curve.break_distance_mm is not None:
        named = named | {BREAK_DISTANCE.name: f"{curve.break_distance_mm:.6g}"}
    for field, source in ((MODULUS, STRAIN_60), (ELONGATION, ELONGATION)):
        if field.name in added and source.name in measured:
            raise field.refuse(Text("the curve gives this; leave it blank", "此项已由曲线得出，请留空"))
    values = named | added | measured
    needed: list[Field] = [BREAK_DISTANCE]
    if STRAIN_60.name not in values and MODULUS.name not in values:
        needed += [GAUGE_LENGTH if curve.needs_gauge_length else STRAIN_COLUMN, MODULUS]
    lacking = [field for field in (*needed, ELONGATION) if field.name not in values]
    drawing = _drawing(curve, strains)
    return CurveReading(key, values, curve.block.sheet.name, cells, notices, lacking, _fingerprint(curve), drawing)


def _judge_alone(params: Values, values: Typed) -> None:
    """Raises what the check would raise of an implausible reading."""
    rope_tensile.judge(params, [parse_values(rope_tensile.CHECK.columns, values)])


def _from_preload(curve: Curve, notices: list[Text]) -> Series | None:
    """The strains that count, from the zero at the preload: slack taken up before it is no elongation."""
    strain, loading = curve.strain, curve.loading
    if strain and strain.source == "crosshead":
        notices.append(Text("The curve gives no modulus or elongation", "该曲线不能得出弹性模量和伸长率"))
    if not strain or strain.source == "crosshead" or strain.at_20 is None:
        return None
    zero = loading.value_at(strain.values, rope_tensile.PRELOAD_N)
    if zero is None:  # the record starts above the preload
        zero = next(value for value in strain.values[loading.reaching(rope_tensile.PRELOAD_N) :] if value is not None)
    if abs(zero) > 0.001:
        counted = Text(
            "The elongation is counted from a strain of {pct:.2f}%, at the preload",
            "伸长率自预张力处的应变 {pct:.2f}% 起算",
        )
        notices.append(counted.format(pct=100 * zero))
    return [None if value is None else value - zero for value in strain.values]


def _deformations(curve: Curve, strains: Series) -> dict[str, tuple[str, int]]:
    """By field: the value as typed, and the point that it is at."""
    loading, strain, found = curve.loading, curve.strain, {}
    if strain:
        for field, share, value in ((STRAIN_20, 0.2, strain.at_20), (STRAIN_60, 0.6, strain.at_60)):
            found[field.name] = (f"{value:.7f}", loading.reaching(share * loading.peak_n))
        if strain.at_break is not None and (at_break := strains[loading.breaking]) is not None:
            # Rounded down, so that no rounding carries it over a limit.
            found[ELONGATION.name] = (f"{int(Fraction(f'{at_break:.10f}') * 100_000) / 1000:g}", loading.breaking)
    return found


def _fingerprint(curve: Curve) -> str:
    """Of the loads alone, to the newton, so that it survives another name, format or unit."""
    loads = curve.loading.loads_n[: curve.loading.peak + 1]
    return hashlib.sha256(",".join(str(round(round(load, 6))) for load in loads).encode()).hexdigest()


def _drawing(curve: Curve, strains: Series | None) -> dict[str, Any]:
    """Thinned to the highest and lowest load of each strip, so that the peak and every dip survive."""
    loading = curve.loading
    xs = [None if each is None else 100 * each for each in strains] if strains else curve.travel_mm or []
    first = loading.reaching(rope_tensile.PRELOAD_N)
    known = [
        (x, load)
        for x, load in zip(xs[first : loading.breaking + 1], loading.loads_n[first:], strict=False)
        if x is not None
    ]
    if len(known) < 2:
        return {"axis": "", "points": []}
    kept, strip = {0, len(known) - 1}, -(-len(known) // _DRAWN_STRIPS)
    for start in range(0, len(known), strip):
        indexes = range(start, min(start + strip, len(known)))
        kept |= {choose(indexes, key=lambda index: known[index][1]) for choose in (min, max)}
    origin = 0 if strains else known[0][0]
    points = [[round(known[index][0] - origin, 4), round(known[index][1], 1)] for index in sorted(kept)]
    ends_at_break = xs[loading.breaking] is not None  # an extensometer may have been taken off
    return {"axis": "strain" if strains else "travel", "points": points, "ends_at_break": ends_at_break}
