"""A storey's seismic index after strengthening, in one direction: JGJ 116 5.1 and ECC 6.5."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from qa.checks.book import said
from qa.checks.capacity import segments
from qa.checks.capacity.calculation import Calculation, book_entry, refuse_strays
from qa.checks.capacity.formula import term
from qa.checks.capacity.inputs import by_code, given, optional
from qa.checks.capacity.sheet import UTILISATION, OutOfScopeError, Sheet
from qa.checks.errors import InputError
from qa.checks.fields import Values
from qa.checks.result import RowResult, Verdict
from qa.checks.standards import DB32_ECC, JGJ_116
from qa.checks.text import Text
from qa.checks.working import Noun, figure

LIMIT, CLAUSE = JGJ_116.clause("5.1.2.1"), JGJ_116.clause("5.1.3")
_APPRAISAL = by_code("GB 50023")
TOTAL_AREA = given(
    "total_area_m2", "A0", "Net area of all the old walls", "原有抗震墙净截面总面积", "m²", "0.1", "2000"
)
BELOW = optional(given("index_below", "β1", "Index of the storey below", "下一楼层综合抗震能力指数", "", "0.05", "10"))
PARAMS = (
    given("original_index", "β0", "Original index", "楼层原有抗震能力指数", "", "0.05", "10", hint=_APPRAISAL),
    given("system_factor", "ψ1", "System factor", "体系影响系数", "", "0.1", "1.5", hint=_APPRAISAL),
    given("local_factor", "ψ2", "Local factor", "局部影响系数", "", "0.1", "1.5", hint=_APPRAISAL),
    TOTAL_AREA,
    BELOW,
)
GAIN = term("gain", "Storey's factor", "楼层增强系数").by(segments.OVERLAY, "η = 1 + ΣΔA / A0")
INDEX = term("index", "Seismic index", "楼层综合抗震能力指数").by(CLAUSE, "βs = η × ψ1 × ψ2 × β0")
SUMMED = said(
    CLAUSE,
    "Each method has its own formula, and each adds its walls' gain to the storey's area. So where a storey mixes"
    " them, the gains are added and never multiplied, and a segment counts once",
    "各加固方法分列公式，均将墙段的增量计入楼层面积；同一楼层混用时增量相加而不连乘，每一墙段只计一次",
)


def _segment(storey: Sheet, index: int, reading: Values) -> Fraction | None:
    """Works it out on its own sheet, and copies that to the storey's under its name. Gives the area gained."""
    sheet, name = Sheet(segments.COLUMNS, reading), Text.of(f"{reading['wall']} · ")
    sheet.symbols |= {symbol: storey[symbol] for symbol in ("ψ1", "ψ2")}
    try:
        refuse_strays(reading, segments.METHOD, segments.OWN_COLUMNS)
        with suppress(OutOfScopeError):
            segments.BY_METHOD[reading["method"]](sheet)
    except InputError as error:
        error.row = index + 1
        raise
    storey.findings += [replace(each, title=name + each.title) for each in sheet.findings]
    for note in sheet.notes:
        storey.note(note.clause, note.text if note in segments.READINGS else name + note.text)
    shown = (segments.FACTOR, segments.STIFFNESS, UTILISATION)
    storey.rows[index] = RowResult(
        "bad" if any(each.force == "shall" and not each.met for each in sheet.findings) else "good",
        figures={each.name: sheet.values[each.name] for each in shown if each.name in sheet.values},
    )
    return sheet.symbols.get("ΔA")


def _fit_the_storey(sheet: Sheet, readings: Sequence[Values]) -> bool:
    if not sheet.enough(CLAUSE, Noun("wall segment", "wall segments", "个墙段"), len(readings), 1):
        return False
    names = Sheet((), {})
    if not names.distinct(CLAUSE, (each["wall"] for each in readings)):
        todo = Text("enter each segment once", "每一墙段只能录入一次")
        sheet.findings += [replace(each, title=segments.NAME.label, todo=todo) for each in names.findings]
        return False
    old_m2 = sum(each["area_m2"] for each in readings if not each["method"].startswith("added"))
    return sheet.within(
        CLAUSE,
        figure(Text("Area of the strengthened walls", "加固墙段面积之和"), old_m2, "m²", 2),
        high=sheet["A0"],
        otherwise=Verdict.INCOMPLETE,
        todo=Text("correct the areas: the segments exceed the storey", "墙段面积之和超过楼层总面积，请更正"),
    )


def _worked(params: Values, readings: Sequence[Values]) -> Sheet:
    sheet = Sheet(PARAMS, params)
    gained_m2 = [_segment(sheet, index, reading) for index, reading in enumerate(readings)]
    known_m2 = [each for each in gained_m2 if each is not None]
    if not _fit_the_storey(sheet, readings) or known_m2 != gained_m2:
        return sheet
    sheet["ΣΔA"] = sum(known_m2)
    index = sheet.work_out(GAIN, INDEX)
    sheet.within(LIMIT, sheet.value(INDEX.term.name, INDEX.term.label, index, "", 3, [1]), 1)
    if index > 0:
        ratios = [row.figures[UTILISATION.name].value for row in sheet.rows.values() if UTILISATION.name in row.figures]
        sheet.value(UTILISATION.name, UTILISATION.label, max([1 / index, *ratios]), "", 3, [1])
    if params[BELOW.name] is not None:
        sheet.advise(LIMIT, INDEX.term, high=Fraction("1.2") * sheet["β1"])
    if len({each["method"] for each in readings}) > 1:
        sheet.take(SUMMED)
    return sheet


def judge(params: Values, readings: Sequence[Values]) -> Sheet:
    sheet, heavy = _worked(params, readings), segments.HEAVY
    loaded = [{**each, heavy.name: each["method"] == "ecc-overlay"} for each in readings]
    is_open = sheet.verdict is Verdict.PASS and loaded != list(readings)
    if is_open and _worked(params, loaded).verdict is not Verdict.PASS:
        sheet.rests_on(segments.ECC_BASE, heavy)
    return sheet


_STATED = (
    INDEX,
    said(
        LIMIT,
        "The index is at least 1. It should not pass that of the storey below by over 20%, or that one needs"
        " strengthening too",
        "指数不应小于 1.0，且不宜超过下一楼层的 20%；超过时应同时增强下一楼层",
    ),
    GAIN,
    *segments.STATED,
)
CHECK = Calculation(
    kind="storey-index",
    title=Text("A storey's seismic index", "楼层综合抗震能力指数"),
    summary=Text(
        "From its overlaid, panelled, tied and added walls, in one direction.",
        "按验算方向上的面层、板墙、外加柱及增设墙段计算。",
    ),
    clauses=tuple(dict.fromkeys((*(each.clause for each in _STATED), DB32_ECC.clause("6.5.2"), segments.ECC_FACTOR))),
    params=PARAMS,
    measurements=segments.COLUMNS,
    judge=judge,
    book=book_entry(
        _STATED,
        (*PARAMS, *segments.COLUMNS),
        segments.TABLES,
        (SUMMED, *segments.READINGS),
        (
            said(
                JGJ_116.clause("5.1.2.2"),
                "That self-bearing walls end no stronger than load-bearing ones",
                "自承重墙加固后的抗震能力不应超过承重墙",
            ),
            said(
                segments.NEW_MASONRY,
                "That an added wall's mortar is a grade above the old wall's",
                "增设砌体墙的砂浆应比原墙高一级",
            ),
        ),
    ),
)
