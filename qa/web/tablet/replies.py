"""Inspections and planned work, as the tablet keeps them."""

import hashlib
import json
from collections.abc import Sequence
from datetime import datetime

from qa.checks.fields import Choice
from qa.checks.result import RowResult
from qa.checks.text import Text
from qa.site.inspections.opening import DETAIL_FIELDS, NEED_AN_INSTRUMENT
from qa.site.tablets.work import ProjectWork, Sheet, Startable
from qa.web.tablet.forms import Data, as_data, columns_data, field_data, start_form_data


def milliseconds(moment: datetime) -> float:
    return moment.timestamp() * 1000


def sheet_data(sheet: Sheet, as_of: datetime) -> Data:
    """`as_of` is from before it was read, so that a tablet can tell the newer of two replies."""
    inspection, result = sheet.inspection, sheet.result
    failed = [each.text for each in result.failures]
    readings, counted = [], 0
    for reading in sheet.readings:
        row = RowResult("unused") if reading.void else result.rows.get(counted, RowResult())
        counted += not reading.void
        readings.append(
            {
                "id": str(reading.id),
                "values": reading.values,
                "mark": row.mark,
                "remark": as_data(row.remark),
                "void": "done" if reading.void else "asked" if reading.id in sheet.awaiting_void else None,
                "photo_ids": sheet.photo_ids.get(reading.id, []),
            }
        )
    last_day = max([inspection.tested_on, *(each.taken_on for each in sheet.readings)])
    return {
        "id": inspection.id,
        "start_id": str(sheet.start_id) if sheet.start_id else None,
        "as_of": milliseconds(as_of),
        "project_id": inspection.project_id,
        "reference": inspection.reference,
        "title": as_data(inspection.check.title),
        "subject": as_data(inspection.subject),
        "day": last_day.isoformat(),
        "is_frozen": inspection.is_frozen,
        "verdict": result.verdict.value,
        "verdict_label": as_data(result.verdict.label),
        "reasons": as_data([*failed[:2], *result.missing[:3]]),
        "hold": inspection.hold or None,
        "columns": columns_data(inspection.check, inspection.params),
        "readings": readings,
    }


def work_data(works: Sequence[ProjectWork], as_of: datetime) -> Data:
    forms: dict[str, Data] = {}
    projects = [
        {
            "id": work.project.id,
            "name": work.project.name,
            "time_zone": work.project.time_zone,
            "details": [field_data(each) for each in (_instruments(work), *DETAIL_FIELDS)],
            "planned": [_planned_data(each, forms) for each in work.planned],
        }
        for work in works
    ]
    sheets = [sheet_data(sheet, as_of) for work in works for sheet in work.sheets]
    return {"as_of": milliseconds(as_of), "projects": projects, "forms": forms, "sheets": sheets}


def _instruments(work: ProjectWork) -> Choice:
    options = tuple(each.option for each in work.instruments)
    return Choice("instrument_id", Text("Registered instrument", "所用仪器"), options)


def _planned_data(planned: Startable, forms: dict[str, Data]) -> Data:
    """Many lots share one design, so each form is sent once."""
    kind, stated_json = planned.check.kind, json.dumps(planned.stated, sort_keys=True)
    form_key = hashlib.sha256(f"{kind}{stated_json}".encode()).hexdigest()[:12]
    forms[form_key] = start_form_data(kind, stated_json)
    return {
        "key": "_".join([kind, *(f"{name[0]}{row_id}" for name, row_id in planned.links.items())]),
        "kind": kind,
        "links": planned.links,
        "title": as_data(planned.check.title),
        "subject": as_data(planned.subject),
        "due_on": planned.due_on.isoformat() if planned.due_on else None,
        "still_due": planned.still_due,
        "needs_instrument": "lot_id" in planned.links and kind in NEED_AN_INSTRUMENT,
        "form": form_key,
    }
