"""The boxes that the acceptance forms' heads share, named as GB 50300 names them."""

from collections.abc import Iterable, Sequence

from qa.checks.text import COLON, COMMA, Text, listed
from qa.records import blocks
from qa.records.blocks import Block, Box, Signed
from qa.records.forms.declaration import Step
from qa.site.lots.tables import Lot
from qa.site.members import Member
from qa.site.projects import FORM_HEAD_FIELDS, PARTIES, Project

UNIT = Text("Unit of works", "单位(子单位)工程名称")
DIVISION = Text("Division", "分部(子分部)工程名称")
WORK_ITEM = Text("Work item", "分项工程名称")
LOT_NAME = Text("Lot", "检验批名称")
CAPACITY = Text("Size of the lot", "检验批容量")
CONTRACTORS_RESULT = Text("Contractor's result", "施工单位检查结果")
SUPERVISIONS_CONCLUSION = Text("Supervision's conclusion", "监理单位验收结论")
GB_50300 = Text(
    "In the layout of GB 50300-2013, Appendix {letter}",
    "参照《建筑工程施工质量验收统一标准》GB 50300-2013 附录 {letter}",
)
NOT_READY = Text("Not ready for acceptance.", "尚不具备验收条件。")
NOT_YET = Text("It cannot be accepted yet.", "暂不能验收。")
ACCEPTED = Text("Accepted.", "验收合格。")
_LABELS = {field.name: field.label for field in (*PARTIES, *FORM_HEAD_FIELDS)}


def stated(project: Project, *names: str) -> list[Box]:
    """The project's own fields."""
    return [(_LABELS[name], getattr(project, name)) for name in names]


def in_threes(*lines: Sequence[Box]) -> Block:
    return blocks.boxes(*lines, across=3, label_share=0.41)


def extent_of(lot: Lot) -> Text:
    members = len(lot.members)
    parts = (
        Text(f"{members} member{'s' * (members != 1)}", f"{members} 个构件"),
        lot.area_m2 and f"{lot.area_m2} m²",
        Text(f"{lot.places} places", f"{lot.places} 处") if lot.places else None,
    )
    return Text(", ", "，").join(filter(None, parts))


def place_of(lot: Lot) -> Text:
    """Short enough for a box. The lot's own record names every member."""
    return COLON.join(filter(None, (lot.storey, listed((each.name for each in lot.members), 3))))


def members_of(lot: Lot) -> Text:
    return COMMA.join(each.name + (f" ({each.place})" if each.place else "") for each in lot.members)


def drawings_of(members: Iterable[Member]) -> Text:
    return COMMA.join(dict.fromkeys(each.revision.drawing for each in members if each.revision))


def outstanding(obstacles: Sequence[Text], most: int = 12) -> list[Block]:
    """What stands in the way of acceptance, if anything does."""
    rest = len(obstacles) - most
    lines = [*obstacles[:most], *([Text(f"And {rest} more", f"另有 {rest} 项")] if rest > 0 else [])]
    return [blocks.remarks(lines, Text("Outstanding", "待解决事项"), "bad")] if obstacles else []


def closing(steps: Sequence[Step], checked: Text, concluded: Text) -> list[Signed]:
    """The contractor's two signers under its words, and the supervisor under the supervision's."""
    titles = [step.title for step in steps]
    return [Signed(CONTRACTORS_RESULT, [checked], titles[:2]), Signed(SUPERVISIONS_CONCLUSION, [concluded], titles[2:])]
