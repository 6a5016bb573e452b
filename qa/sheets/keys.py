"""The column that says which batch or member a row belongs to."""

from dataclasses import dataclass

from importers import Header
from importers.boxes import boxes_in
from importers.header import Column
from importers.headings import key_of
from qa.checks.errors import InputError
from qa.checks.text import Text, listed, quoted
from qa.sheets.cells import place


@dataclass(frozen=True)
class Key:
    name: str
    label: Text
    headings: tuple[str, ...]
    """Best first."""
    is_judged_alone: bool = False

    def column_in(self, header: Header) -> Column | None:
        own = {header.vocabulary.read(each.path[-1]).key: each for each in reversed(header.columns) if each.path}
        return next((own[key] for key in map(key_of, self.headings) if key in own), None)

    def boxed_in(self, header: Header) -> list[str]:
        """What the boxes above the table name, as in "批号：B-2"."""
        labels, boxes = set(map(key_of, self.headings)), boxes_in(header.sheet, range(header.rows.start))
        return [box.text for box in boxes if key_of(box.label) in labels]


BATCH = Key(
    "batch",
    Text("Batch", "材料批"),
    (
        *("批号", "材料批号", "产品批号", "生产批号", "出厂批号", "进场批号", "批次号", "批次编号", "批次", "材料批"),
        *("batch", "batch no", "batch number", "batch id", "batch code", "批号 batch", "lot no", "lot number"),
    ),
    is_judged_alone=True,
)
MEMBER = Key(
    "member",
    Text("Member", "构件"),
    (
        *("构件编号", "构件号", "构件", "构件名称", "构件代号", "梁号", "墙号", "柱号", "墙体编号", "构件编号 member"),
        *("member", "member no", "member id", "member name", "member number", "member mark", "element"),
    ),
)
KEYS = (BATCH, MEMBER)


def key_column(header: Header, key: Key, chosen: str | None) -> Column:
    named = (each for each in header.columns if chosen and header.vocabulary.names(chosen, each.path))
    column = next(named, None) if chosen else key.column_in(header)
    if column is None:
        problem = Text(
            "no such column was found; choose it from the headings: {found}", "找不到该列；请从现有表头中指定：{found}"
        )
        error = InputError(problem.format(found=listed(map(quoted, header.titles), most=20)), "key")
        error.label, error.place = key.label, place(header.sheet.name)
        raise error
    return column
