"""The testing machine's curves behind an inspection's readings, as its page and its record draw them."""

from collections.abc import Sequence
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.errors import InputError
from qa.checks.jgj325 import rope_tensile, ropes
from qa.checks.result import Result
from qa.site.database import Database
from qa.site.imports.tables import Curve
from qa.site.inspections.judging import all_readings, counted
from qa.site.inspections.tables import Inspection, Reading
from qa.site.inspections.viewing import InspectionView
from qa.site.tables import JsonObject

# Enough for a load that was typed again, rounded.
_SAME_LOAD_SHARE = 0.005


def curves_of(
    session: Session, inspection: Inspection, readings: Sequence[Reading], result: Result
) -> list[JsonObject]:
    """Plain JSON, in the readings' order. `points` are [x, stress in MPa], and `axis` says what x is."""
    if inspection.check is not rope_tensile.CHECK or not any(reading.upload_id for reading in readings):
        return []
    try:
        params = inspection.check.parse_params(inspection.params)
        area_mm2 = float(ropes.rope_area_mm2(params))
    except InputError:  # the result reports bad parameters
        return []
    stored = session.scalars(select(Curve).filter_by(inspection_id=inspection.id))
    drawings = {curve.reading_id: curve.drawing for curve in stored if curve.drawing["points"]}
    by_id, curves = {reading.id: reading for reading in readings}, []
    for index, reading in enumerate(counted(readings) if drawings else ()):
        first = _first_entry(reading, by_id)
        if first.id in drawings and _has_same_load(reading, first):
            drawing, row = drawings[first.id], result.rows.get(index)
            curves.append(
                {
                    "specimen": str(reading.values.get("specimen") or index + 1),
                    "valid": row is None or row.mark != "unused",
                    "grade_mpa": int(params["grade_mpa"]),
                    "axis": drawing["axis"],
                    "ends_at_break": drawing["ends_at_break"],
                    "points": [[x, round(load_n / area_mm2, 1)] for x, load_n in drawing["points"]],
                }
            )
    return curves


def view_curves(database: Database, view: InspectionView) -> list[JsonObject]:
    with database.read() as session:
        readings = view.readings
        if view.inspection.check is rope_tensile.CHECK and len(readings) < len(view.every_reading):
            judged = {each.id for each in view.every_reading}
            readings = [each for each in all_readings(session, view.inspection) if each.id in judged]
        return curves_of(session, view.inspection, readings, view.result)


def _first_entry(reading: Reading, by_id: dict[UUID, Reading]) -> Reading:
    while reading.replaces_id:
        reading = by_id[reading.replaces_id]
    return reading


def _has_same_load(reading: Reading, first: Reading) -> bool:
    """A correction keeps the curve, unless it changes the load: the curve would then vouch for another figure."""
    load_n, measured_n = (float(ropes.LOAD.parse(each.values[ropes.LOAD.name])) for each in (reading, first))
    return abs(load_n - measured_n) <= _SAME_LOAD_SHARE * measured_n
