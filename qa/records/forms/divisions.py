"""The acceptance records of a work item (分项工程) and of a division (分部工程)."""

from collections import Counter
from collections.abc import Sequence

from sqlalchemy import ColumnElement
from sqlalchemy.orm import Session

from qa.checks.result import Verdict
from qa.checks.text import SEMICOLON, Text
from qa.records import blocks
from qa.records.blocks import NUMBER, Block, Cell, Row
from qa.records.forms import heads
from qa.records.forms.declaration import RecordForm, Step
from qa.records.forms.grounds import failures_where, on_lots, on_project_alone
from qa.records.forms.plan_table import PASSED, UNFINISHED, closure
from qa.records.forms.progress import DIVISION_KIND, ITEM_KIND, Progress, WorkItem, part_key
from qa.records.forms.steps import QUALITY_INSPECTOR, SUPERVISING_ENGINEER, SUPERVISORS, TECHNICAL_LEADER
from qa.site.database import Database
from qa.site.digest.keeping import summary_of
from qa.site.errors import NotFoundError
from qa.site.lots.tables import Lot
from qa.site.members import METHOD
from qa.site.projects import Project
from qa.site.standing import Item

_ITEM_TITLE = Text("Work item acceptance record", "分项工程质量验收记录")
_DIVISION_TITLE = Text("Division acceptance record", "分部工程质量验收记录")
_ITEM_STEPS = (QUALITY_INSPECTOR, TECHNICAL_LEADER, SUPERVISING_ENGINEER)
_DIVISION_STEPS = (
    Step(Text("Contractor's project leader", "施工单位项目负责人"), frozenset({"manager"})),
    Step(Text("Designer's project leader", "设计单位项目负责人"), frozenset({"designer"})),
    Step(Text("Chief supervising engineer", "监理单位总监理工程师"), SUPERVISORS),
)
_LOT_COUNT = Text("Number of lots", "检验批数量")
_SUBCONTRACT = ("subcontractor", "subcontractor_leader", "subcontracted_work")
_VISUAL = ("appearance", "flatness")
_WORKMANSHIP = ("surface-preparation", "detailing", "site-conditions")


def _find_item(progress: Progress, part: str) -> WorkItem:
    for item in progress.items:
        if item.key == part:
            return item
    raise NotFoundError


def _find_division(progress: Progress, part: str) -> str:
    for division in progress.divisions:
        if part_key(division) == part:
            return division
    raise NotFoundError


def _listed_items(database: Database, project_id: int) -> dict[str, Text]:
    divisions = summary_of(database, project_id).divisions
    items = (WorkItem(division, method) for division, methods in divisions.items() for method in methods)
    return {item.key: item.name for item in items}


def _item_obstacles(session: Session, project: Project, project_id: int, part: str) -> list[Text]:
    progress = Progress(session, project)
    return progress.item_obstacles(_find_item(progress, part))


def _division_obstacles(session: Session, project: Project, project_id: int, part: str) -> list[Text]:
    progress = Progress(session, project)
    return progress.division_obstacles(_find_division(progress, part))


def _item_snapshot(session: Session, project: Project, project_id: int, part: str) -> Block:
    progress = Progress(session, project)
    item = _find_item(progress, part)
    obstacles, numbers = progress.item_obstacles(item), progress.lot_numbers(item.lots)
    members = len({member.id for lot in item.lots for member in lot.members})
    head = heads.in_threes(
        [(heads.UNIT, project.name), (heads.DIVISION, item.division), (heads.WORK_ITEM, METHOD.show(item.method))],
        heads.stated(project, "contractor", "project_leader", "technical_leader"),
        heads.stated(project, *_SUBCONTRACT),
        [
            *heads.stated(project, "supervision_firm"),
            (Text("Members", "分项工程数量"), Text(str(members), f"{members} 个构件")),
            (_LOT_COUNT, str(len(item.lots))),
        ],
    )
    rows = [
        _row(n, (lot.name, heads.extent_of(lot), heads.place_of(lot)), not progress.standing(lot).obstacles, number)
        for n, (lot, number) in enumerate(zip(item.lots, numbers, strict=True), start=1)
    ]
    headings = (heads.LOT_NAME, heads.CAPACITY, Text("Place", "部位/区段"))
    checked = Text(
        "Every lot has been accepted, and has its signed record.", "所含检验批均验收合格，质量验收记录完整。"
    )
    words = (heads.NOT_READY, heads.NOT_YET) if obstacles else (checked, heads.ACCEPTED)
    notes = blocks.remarks(_nonconformities(session, on_lots(item.lots)))
    return blocks.record(
        METHOD.show(item.method) + Text(": work item acceptance record", _ITEM_TITLE.zh),
        item.name,
        Verdict.INCOMPLETE if obstacles else Verdict.PASS,
        [head, _table(headings, rows, (22, 18, 23)), notes, *heads.outstanding(obstacles)],
        heads.closing(_ITEM_STEPS, *words),
        subtitle=heads.GB_50300.format(letter="F"),
        is_demo=project.is_demo,
        lot_records=numbers,
    )


def _division_snapshot(session: Session, project: Project, project_id: int, part: str) -> Block:
    progress = Progress(session, project)
    division = _find_division(progress, part)
    items, obstacles = list(progress.divisions[division].values()), progress.division_obstacles(division)
    numbers, lots = progress.item_numbers(items), [lot for item in items for lot in item.lots]
    head = heads.in_threes(
        [(heads.UNIT, project.name), (heads.DIVISION, division), (Text("Work items", "分项工程数量"), str(len(items)))],
        heads.stated(project, "contractor", "project_leader", "quality_leader"),
        heads.stated(project, *_SUBCONTRACT),
        heads.stated(project, "owner", "design_firm", "supervision_firm"),
    )
    rows = [
        _row(n, (division, METHOD.show(item.method), str(len(item.lots))), not progress.item_obstacles(item), number)
        for n, (item, number) in enumerate(zip(items, numbers, strict=True), start=1)
    ]
    headings = (Text("Sub-division", "子分部工程名称"), heads.WORK_ITEM, _LOT_COUNT)
    accepted = [
        Text("Every work item has been accepted, and so is the division.", "所含分项工程均验收合格，同意验收。")
    ]
    conclusion = blocks.verdict(
        Text("Overall conclusion", "综合验收结论"),
        Text("Not accepted yet", "暂不能验收") if obstacles else Text("Accepted", "验收合格"),
        [heads.NOT_READY] if obstacles else accepted,
        is_good=not obstacles,
    )
    return blocks.record(
        Text.of(division) + Text(": division acceptance record", _DIVISION_TITLE.zh),
        Text.of(division),
        Verdict.INCOMPLETE if obstacles else Verdict.PASS,
        [
            head,
            _table(headings, rows, (22, 29, 12)),
            _summary(progress, lots),
            *heads.outstanding(obstacles),
            conclusion,
        ],
        blocks.signers(step.title for step in _DIVISION_STEPS),
        subtitle=heads.GB_50300.format(letter="G"),
        is_demo=project.is_demo,
        item_records=numbers,
    )


def _row(n: int, cells: Sequence[Cell], is_ready: bool, number: str | None) -> Row:
    concluded = [Text("Accepted", "验收合格"), Text.of(number)] if number else Text("Not accepted", "未验收")
    return Row((str(n), *cells, PASSED if is_ready else UNFINISHED, concluded), "good" if number else "bad")


def _table(headings: Sequence[Text], rows: Sequence[Row], shares: Sequence[float]) -> Block:
    all_headings = (NUMBER, *headings, heads.CONTRACTORS_RESULT, heads.SUPERVISIONS_CONCLUSION)
    return blocks.table(all_headings, rows, (6, *shares, 15.5, 18))


def _summary(progress: Progress, lots: Sequence[Lot]) -> Block:
    """What the data show, and no more: nobody's judgement by eye is printed for them."""
    items = [item for lot in lots for item in progress.standing(lot).items]
    batches = {batch.id: batch for lot in lots for batch in lot.batches}.values()
    documents = Text(
        "Batches released: {released} of {batches}. Planned inspections complete: {done} of {items}."
        " Lots' records signed: {signed} of {lots}.",
        "材料 {batches} 批，已放行 {released} 批；应检 {items} 项，已完成 {done} 项；"
        "检验批 {lots} 个，验收记录已签署 {signed} 份。",
    ).format(
        batches=len(batches),
        released=sum(each.status == "released" for each in batches),
        items=len(items),
        done=sum(each.is_done for each in items),
        lots=len(lots),
        signed=sum(map(bool, progress.lot_numbers(lots))),
    )
    visual = [each for each in items if each.line.planned.kind in _VISUAL]
    tests = [each for each in items if each.line.planned.kind not in (*_VISUAL, *_WORKMANSHIP)]
    by_eye = Text("No inspection is recorded; the signers judge it on site.", "无检验记录，由验收各方现场检查确认。")
    failures = _nonconformities(progress.session, on_lots(lots) | on_project_alone(progress.project.id))
    return heads.in_threes(
        [(Text("Quality control documents", "质量控制资料"), documents)],
        [(Text("Tests of safety and function", "安全和功能检验结果"), _tally(tests))],
        [(Text("Appearance", "观感质量检验结果"), _tally(visual) or by_eye)],
        [(Text("Failures", "不合格项"), SEMICOLON.join(failures))],
    )


def _tally(items: Sequence[Item]) -> Text:
    due, done = (Counter(each.line.check.title for each in items if each.is_done or not only) for only in (False, True))
    line = Text("{title}: {done} of {due} accepted", "{title} {due} 项，通过 {done} 项")
    return SEMICOLON.join(line.format(title=title, due=due[title], done=done[title]) for title in due)


def _nonconformities(session: Session, chosen: ColumnElement[bool]) -> list[Text]:
    return list(map(closure, failures_where(session, chosen))) or [
        Text("No inspection of its lots has failed.", "所含检验批的检验未出现不合格项。")
    ]


ITEM_ACCEPTANCE = RecordForm(
    kind=ITEM_KIND,
    title=_ITEM_TITLE,
    subject="project",
    steps=_ITEM_STEPS,
    parts=lambda session, project, project_id: {item.key: item.name for item in Progress(session, project).items},
    listed_parts=_listed_items,
    snapshot=_item_snapshot,
    obstacles=_item_obstacles,
)
DIVISION_ACCEPTANCE = RecordForm(
    kind=DIVISION_KIND,
    title=_DIVISION_TITLE,
    subject="project",
    steps=_DIVISION_STEPS,
    parts=lambda session, project, project_id: {
        part_key(name): Text.of(name) for name in Progress(session, project).divisions
    },
    listed_parts=lambda database, project_id: {
        part_key(name): Text.of(name) for name in summary_of(database, project_id).divisions
    },
    snapshot=_division_snapshot,
    obstacles=_division_obstacles,
)
FORMS = (ITEM_ACCEPTANCE, DIVISION_ACCEPTANCE)
