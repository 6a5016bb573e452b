"""A plan as plain data, which a draft stores and which pages, the API and the command line show."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.errors import InputError
from qa.checks.result import Verdict
from qa.checks.text import COLON, Text, listed
from qa.sheets import FileError, FileLayout, MappedColumn
from qa.site.attachments import Attachment
from qa.site.imports.planning import Delivery, Plan, Share, day_of_file
from qa.site.imports.routing import Route, Router
from qa.site.imports.tables import WITHDRAWN_UPLOADS
from qa.site.inspections.opening import own_fields
from qa.site.inspections.tables import Inspection, Upload
from qa.site.instruments import Instrument
from qa.site.tables import JsonObject

_MOST_ROWS_LEFT_OUT = 200
_EXAMPLES = 3
_REASONS = 3


def refusal(error: InputError) -> JsonObject:
    """Where the files could not be read: why, and as much of the mapping as was found."""
    preview: JsonObject = {"problem": _problem(error), "layout": None, "targets": [], "curves": []}
    if isinstance(error, FileError) and (error.headings or error.sheets):
        preview["layout"] = {
            "choices": asdict(error.choices),
            "sheet": "",
            "sheets": list(error.sheets),
            "headings": list(error.headings),
            "mapping": _mapping(error.mapping, []),
            "key": None,
            "unmapped": [],
            "left_out": [],
            "n_left_out": 0,
        }
    return preview | {"added": 0, "repeated": 0, "asks_alike": False, "notices": [], "own_params": [], "subjects": {}}


def describe(session: Session, plan: Plan) -> JsonObject:
    shares = [share for delivery in plan.deliveries for share in delivery.gain.shares]
    elsewhere, file_names = used_elsewhere(session, plan), plan.contents.file_names
    file, layout = next(iter(plan.contents.layouts.items()), (0, None))
    notices = [
        Text.of(file_names[share.source.file]) + COLON + notice if len(file_names) > 1 else notice
        for share in shares
        for notice in (*elsewhere[share.source.file], *share.source.notices)
    ]
    is_lost = plan.router and any(
        route.is_assigned or not route.subject for delivery in plan.deliveries for route in delivery.routes
    )
    return {
        "problem": _problem(plan.problem),
        "layout": layout and _layout(layout, plan, [share for share in shares if share.source.file == file]),
        "targets": [_target(session, delivery, plan.router) for delivery in plan.deliveries],
        "curves": [curve for share in shares for curve in _curves(share)],
        "added": sum(len(share.fresh) for share in shares),
        "repeated": sum(share.repeated for share in shares),
        "asks_alike": any(share.question for share in shares),
        "notices": _texts(dict.fromkeys([*plan.notices, *notices])),
        "own_params": _own_params(plan.router, plan.deliveries) if plan.router else [],
        "subjects": _subjects(plan.router) if plan.router and is_lost else {},
    }


def gist(preview: JsonObject) -> list[object]:
    """What a user agrees to by committing a preview."""
    names = ("inspection_id", "subject", "added", "verdict")
    layout = preview["layout"] or {}
    return [layout.get("mapping"), *([target[name] for name in names] for target in preview["targets"])]


def used_elsewhere(session: Session, plan: Plan) -> list[list[Text]]:
    """By file: a caution if its sheet stands in another inspection, where the same specimens may count already."""
    inspections = [each.inspection for each in plan.deliveries if each.inspection and each.gain.added]
    digests = plan.contents.digests
    cautions: list[list[Text]] = [[] for _ in digests]
    if plan.router or not inspections:
        return cautions
    for share in plan.deliveries[0].gain.shares:
        others = session.scalars(
            select(Inspection)
            .join(Upload, Upload.inspection_id == Inspection.id)
            .join(Attachment, Attachment.id == Upload.attachment_id)
            .where(Attachment.sha256 == digests[share.source.file], Upload.sheet == share.source.sheet)
            .where(Upload.id.not_in(WITHDRAWN_UPLOADS))
            .where(Inspection.project_id == inspections[0].project_id, Inspection.kind == inspections[0].kind)
            .where(Inspection.id != inspections[0].id)
            .order_by(Inspection.id)
        ).unique()
        if references := [other.reference for other in others]:
            caution = Text("This same file was also imported into ", "同一文件也已导入：")
            cautions[share.source.file].append(caution + listed(references))
    return cautions


def _texts(texts: Iterable[Text]) -> list[JsonObject]:
    return [asdict(text) for text in texts]


def _problem(error: InputError | None) -> JsonObject | None:
    if error is None:
        return None
    has_remedy = isinstance(error, FileError) and error.has_remedy
    return {"message": asdict(error.message), "field": error.field, "has_remedy": has_remedy}


def _layout(layout: FileLayout, plan: Plan, shares: Sequence[Share]) -> JsonObject:
    first = [reading for share in shares for reading in share.source.readings[:_EXAMPLES]][:_EXAMPLES]
    return {
        "choices": asdict(layout.choices),
        "sheet": layout.sheet,
        "sheets": list(layout.sheets),
        "headings": list(layout.headings),
        "mapping": _mapping(layout.mapping, first),
        "key": layout.keys[0].heading if plan.router and layout.keys else None,
        "unmapped": list(layout.unmapped),
        "left_out": [asdict(row) for row in layout.left_out[:_MOST_ROWS_LEFT_OUT]],
        "n_left_out": len(layout.left_out),
    }


def _mapping(columns: Iterable[MappedColumn], first: Sequence[dict[str, str]]) -> list[JsonObject]:
    return [
        asdict(column) | {"examples": [reading[column.field] for reading in first if column.field in reading]}
        for column in columns
    ]


def _target(session: Session, delivery: Delivery, router: Router | None) -> JsonObject:
    inspection, gain, subject = delivery.inspection, delivery.gain, delivery.routes[0].subject
    stored, holds = delivery.stored, _holds(session, delivery)
    reasons: list[Text] = []
    if gain.result and gain.result.verdict is not Verdict.PASS:
        reasons = [finding.text for finding in gain.result.failures[:_REASONS]] or gain.result.missing[:_REASONS]
    return {
        "keys": [_key(route, router) for route in delivery.routes],
        "subject": asdict(inspection.subject if inspection else subject.name if subject else Text("", "")),
        "inspection_id": stored and stored.id,
        "reference": stored and stored.reference,
        "is_new": delivery.to_open is not None,
        "added": gain.added,
        "repeated": gain.repeated,
        "verdict_before": stored and stored.verdict,
        "verdict": gain.result.verdict.value if gain.result else stored.verdict if stored and not gain.added else None,
        "reasons": _texts(reasons),
        "is_held": bool(holds or (stored and stored.hold)),
        "cautions": _texts([*holds, *(each for share in gain.shares for each in share.cautions)]),
        "problem": _problem(delivery.problem),
    }


def _holds(session: Session, delivery: Delivery) -> list[Text]:
    """A pass that will not count must not look like one."""
    inspection = delivery.inspection
    if inspection is None or not delivery.gain.added:
        return []
    lead = Text("It will accept nothing: ", "不得作为验收依据：")
    if inspection.hold:
        return [lead + Text(**inspection.hold)]
    instrument = session.get(Instrument, inspection.instrument_id) if inspection.instrument_id else None
    if instrument and not instrument.is_calibrated_on(day := day_of_file(inspection)):
        why = Text("{name} has no calibration for {day}", "{name} 在 {day} 没有有效的检定记录")
        return [lead + why.format(name=instrument.title, day=day)]
    return []


def _key(route: Route, router: Router | None) -> JsonObject:
    """With what a form may offer for it."""
    is_known = bool(route.subject and not route.is_assigned)
    chosen = router and router.order.targets.get(route.key)
    inspections = [each.reference for each in route.candidates if not each.is_frozen or each.reference == chosen]
    subjects = router.likely_subjects(route.key) if router and route.key and not is_known else []
    return {"key": route.key, "is_known": is_known, "inspections": inspections, "subjects": subjects}


def _curves(share: Share) -> list[JsonObject]:
    return [
        {
            "key": curve.key,
            "values": curve.values,
            "lacking": [field.name for field in curve.lacking],
            "is_repeat": index not in share.fresh,
        }
        for index, curve in enumerate(share.source.curves)
    ]


def _own_params(router: Router, deliveries: Sequence[Delivery]) -> list[str]:
    """What the inspections to be opened leave for the user to state."""
    names: dict[str, None] = {}
    for delivery in deliveries:
        if delivery.to_open:
            stated = delivery.to_open.stated_params(router.check)
            chosen = {**router.order.params, **stated}
            names |= dict.fromkeys(field.name for field in own_fields(router.check, stated, chosen))
    return list(names)


def _subjects(router: Router) -> JsonObject:
    """Their names, by what `Order.targets` calls them."""
    return {
        target: asdict(subject.name + (f" · {subject.batch.maker}" if subject.batch else ""))
        for target, subject in router.subjects.items()
    }
