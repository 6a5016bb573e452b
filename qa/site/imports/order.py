"""What a user asks of an import: where its readings go, and the answers to what its files leave open."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Literal

from qa.checks.declaration import Typed
from qa.checks.fields import Choice, Option
from qa.checks.text import Text
from qa.sheets import BATCH, MEMBER, FileChoices
from qa.site.documents import File
from qa.site.tables import JsonObject

KEYS = {key.name: key for key in (BATCH, MEMBER)}
BY = Choice(
    "by",
    Text("Each row names its", "每行数据对应"),
    tuple(Option(name, key.label) for name, key in KEYS.items()),
    hint=Text("If blank, the check decides", "不选时按检验项目确定"),
)
NEW, SKIP = "new", "skip"
ALIKE = Choice(
    "alike",
    Text("The readings that equal an earlier file's are", "与此前文件数值相同的读数是"),
    (
        Option("same", Text("The same specimens: leave them out", "同一批试件，不重复导入")),
        Option(NEW, Text("New specimens: add them", "新的试件，一并导入")),
    ),
)
PASTED = "pasted.txt"

Stage = Literal["waiting", "reading", "judging", "saving"]
STAGES: dict[Stage, Text] = {
    "waiting": Text("Waiting for its turn", "排队等待"),
    "reading": Text("Reading file {next} of {total}", "正在读取第 {next} / {total} 个文件"),
    "judging": Text("Judging inspection {next} of {total}", "正在评定第 {next} / {total} 项检验"),
    "saving": Text("Saving {total} readings", "正在保存 {total} 条读数"),
}
Report = Callable[[Stage, int, int], None]
"""Told the stage, and how many of its files, inspections or readings are done out of how many."""


def unreported(stage: Stage, done: int, total: int) -> None:
    """For a caller that shows no progress."""


def pasted_file(block: str) -> list[File]:
    """A block of cells is kept as the text file that it is. None, if it is blank."""
    return [(PASTED, block.encode(errors="replace"))] if block.strip() else []


@dataclass(frozen=True)
class Order:
    """Either `inspection_id`, or `kind` for a file that names a batch or a member in each row."""

    inspection_id: int | None = None
    kind: str | None = None
    by: str | None = None
    choices: FileChoices = field(default_factory=FileChoices)
    afresh: bool = False
    """No remembered mapping is used, and `choices` takes its place even if empty."""
    targets: Mapping[str, str] = field(default_factory=dict)
    """By the file's word for a batch or member: an inspection's reference, NEW, SKIP, "batch:ID" or "member:ID"."""
    params: Typed = field(default_factory=dict)
    """With the next two, for the inspections that the import opens."""
    details: Typed = field(default_factory=dict)
    instrument_id: int | None = None
    given: Mapping[str, Typed] = field(default_factory=dict)
    """By curve: what the machine could not know, such as where the rope broke."""
    alike: str | None = None
    """One of ALIKE, where it cannot be told whether readings came before."""

    def to_json(self) -> JsonObject:
        return asdict(self)

    @staticmethod
    def from_json(stored: JsonObject) -> "Order":
        values: JsonObject = stored | {"choices": FileChoices(**stored.get("choices", {}))}
        return Order(**values)
