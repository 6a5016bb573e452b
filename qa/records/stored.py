"""The record of a stored inspection."""

from qa.checks.text import COMMA, EMPTY, Text
from qa.records.content import Box, Head, RecordContent, source_remark
from qa.site.inspections.tables import Inspection
from qa.site.inspections.viewing import InspectionView
from qa.site.members import METHOD
from qa.site.projects import PARTIES
from qa.site.tables import now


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
        more=[(Text("Recorded by", "记录人"), recorders), *_subject_boxes(inspection)],
        is_demo=project.is_demo,
    )
    sources = [
        source_remark(each.file_name, each.sheet, [Text(**notice) for notice in each.notices]) for each in view.uploads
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
    )


def _subject_boxes(inspection: Inspection) -> list[Box]:
    if batch := inspection.batch:
        return [
            (Text("Maker", "生产厂家"), batch.maker),
            (Text("Type and size", "规格型号"), batch.specification or ""),
            (Text("Quantity represented", "代表数量"), batch.amount),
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
