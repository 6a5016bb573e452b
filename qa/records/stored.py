"""What the record of a stored inspection says."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.text import COMMA, EMPTY, SEMICOLON, Text, listed
from qa.records import blocks
from qa.records.blocks import Box
from qa.records.content import Head, RecordContent, source_remark
from qa.records.inspection_record import render_record
from qa.records.photos import attachment_content, photo_section
from qa.site.batches import PRODUCT
from qa.site.database import Database
from qa.site.documents import documents_of
from qa.site.inspections.curves import curves_of
from qa.site.inspections.tables import Inspection, Reading
from qa.site.inspections.viewing import InspectionView
from qa.site.instruments import Instrument
from qa.site.lots.tables import Lot
from qa.site.members import METHOD
from qa.site.projects import PARTIES
from qa.site.samples import SEAL, Sample
from qa.site.tables import JsonObject, now
from qa.site.tablets.photos import photo_ids
from qa.site.tablets.remarks import clock_notes

_CALIBRATED = Text(
    "calibrated on {day}, valid until {until} (certificate {certificate})",
    "检定日期 {day}，有效期至 {until}（证书 {certificate}）",
)


def record_content(view: InspectionView) -> RecordContent:
    inspection, project = view.inspection, view.inspection.project
    recorders = COMMA.join(dict.fromkeys(reading.recorded_by.full_name for reading in view.readings))
    head = Head(
        number=inspection.reference,
        project=project.name,
        **{party.name: getattr(project, party.name) or "" for party in PARTIES},
        subject=inspection.subject,
        tested_on=inspection.tested_on.isoformat(),
        instrument=inspection.instrument or "",
        witness=inspection.witness or "",
        client=project.test_client or project.owner or "",
        represents=_represented(inspection),
        more=[(Text("Recorded by", "记录人"), recorders), *_subject_boxes(inspection)],
        is_demo=project.is_demo,
    )
    # Files with nothing to say of them, such as ten specimens' curves, share a line.
    plain = [each.file_name for each in view.uploads if not each.sheet and not each.notices]
    sources = [source_remark(", ".join(plain), "", ())] if plain else []
    sources += [
        source_remark(each.file_name, each.sheet, [Text(**notice) for notice in each.notices])
        for each in view.uploads
        if each.sheet or each.notices
    ]
    remarks = [*sources, *view.amendment_notes, *view.history_notes]
    return RecordContent(
        inspection.check,
        inspection.params,
        view.table,
        view.result,
        project.local_time(now()),
        head,
        remarks,
        view.cautions,
        is_held=bool(inspection.hold),
    )


def full_content(session: Session, view: InspectionView) -> RecordContent:
    """With what the registers add: the instruments' calibrations, the batch's samples, curves and photos."""
    inspection, content = view.inspection, record_content(view)
    chosen = select(Sample).filter_by(batch_id=inspection.batch_id).order_by(Sample.id)
    # A lot's own specimens are not those that were taken on delivery.
    samples = session.scalars(chosen).all() if inspection.batch and not inspection.lot else []
    head = replace(
        content.head,
        instrument=_instruments(session, view),
        witness=content.head.witness or COMMA.zh.join(dict.fromkeys(each.witness for each in samples)),
        more=[*content.head.more, *([(SEAL.label, COMMA.join(each.seal for each in samples))] if samples else [])],
    )
    batches = (
        [inspection.batch]
        if inspection.batch
        else session.get_one(Lot, inspection.lot_id).batches
        if inspection.lot
        else []
    )
    known = {
        "material": SEMICOLON.join(
            Text.of(" ").join(filter(None, (PRODUCT.show(each.product), each.specification, each.number)))
            for each in batches
        ),
        "sampled_by": COMMA.join(dict.fromkeys(each.sampler for each in samples)),
    }
    photos = documents_of(session, "inspection", [inspection.id])
    curves = curves_of(session, inspection, view.readings, view.result)
    figures = blocks.section(
        Text("Curves from the testing machine", "试验机曲线"), {"type": "curves", "curves": curves}
    )
    figures += photo_section(
        session, inspection.project, Text("Photos", "现场照片"), photos, _photo_names(session, view, content)
    )
    return replace(
        content, head=head, known=known, figures=figures, remarks=[*content.remarks, *clock_notes(session, inspection)]
    )


def _photo_names(session: Session, view: InspectionView, content: RecordContent) -> dict[int, Text]:
    """By document: its readings, numbered as the table numbers them."""
    of_reading, names = photo_ids(session, [view.inspection.id]), defaultdict(list)
    for reading, row in zip(view.readings, content.table.rows, strict=True):
        name = (
            Text(f"reading {row.number}", f"第 {row.number} 条读数")
            if row.number
            else Text("a void reading", "已作废的读数")
        )
        for document_id in of_reading.get(reading.id, ()):
            names[document_id].append(name)
    return {document_id: listed(each) for document_id, each in names.items()}


def draft_record(database: Database, view: InspectionView, language: str) -> bytes:
    """The inspection as it stands, whether or not it can be signed."""
    with database.read() as session:
        return render_record(full_content(session, view), language, partial(attachment_content, session))


def readings_data(readings: Iterable[Reading]) -> list[JsonObject]:
    """As typed, for the JSON that a signed record carries."""
    return [
        {"id": str(each.id), "values": each.values, "void": each.void.reason if each.void else None}
        for each in readings
    ]


def _instruments(session: Session, view: InspectionView) -> Text:
    """Each with the calibrations that it was used under, so that a later one changes nothing here."""
    inspection, days = view.inspection, defaultdict(set)
    for reading in view.readings:
        days[reading.instrument_id or inspection.instrument_id].add(reading.taken_on)
    described, typed = [], inspection.instrument
    for instrument_id in filter(None, days or [inspection.instrument_id]):
        instrument, used_on = session.get_one(Instrument, instrument_id), days[instrument_id] | {inspection.tested_on}
        typed = None if typed == instrument.title else typed
        calibrations = [
            _CALIBRATED.format(day=each.calibrated_on, until=each.valid_until, certificate=each.certificate)
            for each in instrument.calibrations
            if any(each.calibrated_on <= day <= each.valid_until for day in used_on)
        ]
        parts = (
            instrument.title,
            instrument.model,
            *(calibrations or [Text("not in calibration", "不在检定有效期内")]),
        )
        described.append(Text(", ", "，").join(filter(None, parts)))
    return SEMICOLON.join([typed, *described] if typed else described)


def _represented(inspection: Inspection) -> Text:
    if inspection.lot and (inspection.covers_lot or inspection.batch):
        return Text.of(f"{inspection.lot.area_m2} m²") if inspection.lot.area_m2 else Text("1 lot", "1 个检验批")
    if inspection.batch:
        return inspection.batch.amount
    return Text("1 member", "1 个构件") if inspection.member else EMPTY


def _subject_boxes(inspection: Inspection) -> list[Box]:
    if batch := inspection.batch:
        return [
            (Text("Maker", "生产厂家"), batch.maker),
            (Text("Type and size", "规格型号"), batch.specification or ""),
            (Text("Maker's certificate", "合格证编号"), batch.certificate or ""),
        ]
    if member := inspection.member:
        revision, drawing = inspection.revision, EMPTY
        if revision:
            drawing = Text("{drawing} (revision {n})", "{drawing}（第 {n} 版）").format(
                drawing=revision.drawing, n=revision.number
            )
        place = None if inspection.covers_lot else member.place
        return [
            (Text("Storey and place", "楼层及轴线"), " ".join(filter(None, (member.storey, place)))),
            (METHOD.label, METHOD.show(member.method)),
            (Text("Design basis", "设计依据"), drawing),
        ]
    return []
