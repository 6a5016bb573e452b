"""A member's design assumptions held to the standards, before there is any reading."""

from dataclasses import dataclass, field, replace

from qa.checks.checklists import ITEMS
from qa.checks.db32_ecc.layer_thickness import DESIGN_THICKNESS
from qa.checks.declaration import Check, Typed
from qa.checks.errors import InputError
from qa.checks.fields import without_blanks
from qa.checks.result import Finding, Result, Verdict
from qa.checks.standards import BY_DESIGN, Clause
from qa.checks.subjects import checks_for_method, stated_params
from qa.checks.substrate import suitability
from qa.checks.text import COLON, EMPTY, Text

# A check cannot be judged without these, but they bear on no limit of the design.
_STAND_INS = {"places": 1, "lot_area_m2": 1, "surfaces": 1, "ropes": 1, "rope_count": 1, "target_elongation_mm": 1}
# A checklist measures these on site. The design's own figure must meet the same limits.
_ALSO_MEASURED = {"layer_mm": "layer_mm", "cover_mm": "cover_mm", "rope_diameter_mm": "rope_mm"}
_THICKNESSES = (DESIGN_THICKNESS.label, *(each.label for each in ITEMS if each.name == "layer_mm"))


@dataclass(frozen=True)
class Objection:
    clause: Clause
    text: Text = field(compare=False)
    is_breach: bool = True
    """Of a "shall". Otherwise it is a warning."""
    gist: Text = EMPTY
    """Two checks may hold the thickness to one clause, each under its own title."""


def suitability_of(method: str, assumptions: Typed) -> Result:
    return suitability.CHECK.evaluate(suitability.params_of(method, assumptions), [])


def objections_to(method: str, assumptions: Typed) -> list[Objection]:
    """Breaches first. What is not stated yet is no objection, since a design may come in parts."""
    if not assumptions:  # or each unticked box would be taken for the design's "no"
        return []
    found = [
        _objection(replace(each, group=None), suitability.METHOD.show(method) + COLON)
        for each in suitability_of(method, assumptions).findings
        if each.group == method and each.outcome is Verdict.FAIL
    ]
    for check in checks_for_method(method):
        if method in check.methods:
            found += _by_check(check, method, without_blanks(assumptions))
    return sorted(dict.fromkeys(found), key=lambda each: not each.is_breach)


def _by_check(check: Check, method: str, assumptions: Typed) -> list[Objection]:
    stated = without_blanks(stated_params(check, assumptions, method=method))
    params = {each.name: _STAND_INS[each.name] for each in check.params if each.name in _STAND_INS} | stated
    reading = {column: assumptions[name] for name, column in _ALSO_MEASURED.items() if name in assumptions}
    if check.kind == "detailing":
        columns = {each.name for each in check.columns_for(params)}
        reading = {name: value for name, value in reading.items() if name in columns}
    try:
        result = check.evaluate(params, [reading] if check.kind == "detailing" and reading else [])
    except InputError as error:
        if error.field not in stated:
            return []
        error.row = None
        return [Objection(BY_DESIGN, error.message, gist=error.message)]
    return [_objection(each) for each in result.findings if each.limit and each.outcome is Verdict.FAIL]


def _objection(finding: Finding, subject: Text = EMPTY) -> Objection:
    is_thickness = finding.title in _THICKNESSES
    text = subject + replace(finding, todo=EMPTY).text
    return Objection(finding.clause, text, finding.force == "shall", finding.working if is_thickness else text)
