"""Reads an import's files, by the mapping that is given or that was remembered for their layout."""

import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sqlalchemy.orm import Session

from qa.checks import get_check
from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.fields import Values
from qa.checks.text import Text, identity, quoted
from qa.sheets import FileChoices, FileLayout, FileReadings, read_by_key, read_readings
from qa.sheets.curves import curve_readings
from qa.site.access import Permission, require
from qa.site.accounts import User
from qa.site.attachments import plain_file_name
from qa.site.documents import File
from qa.site.imports.memory import Memory, mapping_in, remembered, typical_sizes
from qa.site.imports.order import ALIKE, BY, KEYS, Order, Report
from qa.site.imports.routing import Router, check_subject
from qa.site.imports.sources import Source, from_curves, from_table, read_as
from qa.site.inspections.subjects import in_project
from qa.site.inspections.tables import Inspection

MOST_FILES = 100


@dataclass
class Contents:
    """All that was found in the files."""

    check: Check
    by: str
    """Empty where all goes to one inspection."""
    file_names: list[str] = field(default_factory=list)
    digests: list[str] = field(default_factory=list)
    sources: dict[str, list[Source]] = field(default_factory=dict)
    """By the files' word for a batch or a member."""
    first_cells: dict[str, str] = field(default_factory=dict)
    """Of the words whose rows were not read."""
    layouts: dict[int, FileLayout] = field(default_factory=dict)
    """By the file's place. A curve has none."""
    sizes: dict[int, dict[str, float]] = field(default_factory=dict)
    """By the file's place: how large the figures are whose unit was chosen."""


def check_order(session: Session, user: User, project_id: int, order: Order, files: Sequence[File]) -> Contents:
    """Refuses what can be refused without reading the files."""
    require(session, user, project_id, Permission.RECORD)
    inspection = in_project(session, Inspection, project_id, order.inspection_id)
    try:
        json.dumps(order.to_json(), allow_nan=False, ensure_ascii=False).encode()
    except (ValueError, RecursionError):  # a draft could not store it
        raise InputError(
            Text("holds a value that is neither text nor a number", "含有无效的文字或数字"), "order"
        ) from None
    if order.alike and order.alike != ALIKE.parse(order.alike):
        raise ALIKE.refuse(Text("write same or new", "应为 same 或 new"))
    if not files:
        raise InputError(Text("Choose a file, or paste a block of cells.", "请先选择文件，或粘贴表格内容。"))
    if len(files) > MOST_FILES:
        raise InputError(Text(f"One import takes {MOST_FILES} files at most.", f"一次最多导入 {MOST_FILES} 个文件。"))
    if inspection and not (order.kind or order.by or order.targets or order.params or order.details):
        return Contents(inspection.check, "")
    if inspection or not order.kind:
        raise InputError(
            Text(
                "Name either one inspection, or a check with what its new inspections need.",
                "请指定一项检验，或指定检验项目及新建检验所需的内容。",
            )
        )
    check = get_check(order.kind)
    return Contents(check, BY.parse(order.by) if order.by else "batch" if check.products else "member")


def read_files(
    session: Session, user: User, project_id: int, order: Order, files: Sequence[File], report: Report
) -> Contents:
    contents = check_order(session, user, project_id, order, files)
    reader = _Reader(session, project_id, order, contents)
    router = Router(session, user, project_id, contents.check, contents.by, order) if contents.by else None
    for position, (sent_name, data) in enumerate(files):
        report("reading", position, len(files))
        contents.file_names.append(name := plain_file_name(sent_name))
        contents.digests.append(hashlib.sha256(data).hexdigest())
        try:
            reader.read_for_many(position, data, router) if router else reader.read_for_one(position, name, data)
        except InputError as error:
            if len(files) > 1 and name not in str(error):
                error.place = Text(", ", "，").join(filter(None, (quoted(name), error.place)))
            raise
    _refuse_stray_answers(order, contents)
    return contents


def _refuse_stray_answers(order: Order, contents: Contents) -> None:
    """A misspelt name must not pass for an answer that was taken."""
    curves = [curve for source in contents.sources.get("", ()) for curve in source.curves]
    names = {name for curve in curves for name in (curve.key, re.sub(r"\.[^.#]*(#\d+)?$", r"\1", curve.key))}
    specimens = {identity(curve.values["specimen"]) for curve in curves}
    for name in order.given:
        if name not in names and identity(name) not in specimens:
            raise InputError(
                Text("no curve is called {name}", "没有名为{name}的曲线").format(name=quoted(name)), "given"
            )
    for key in order.targets:
        if key not in contents.sources and key not in contents.first_cells:
            raise InputError(Text("no row names {key}", "文件中没有{key}的数据").format(key=quoted(key)), "targets")


class _Reader:
    def __init__(self, session: Session, project_id: int, order: Order, contents: Contents) -> None:
        self.session, self.project_id, self.order, self.contents = session, project_id, order, contents
        self.choices = order.choices if mapping_in(order.choices) else None
        self.memory = Memory()

    def recall(self, layout: str) -> FileChoices:
        self.memory = Memory() if self.order.afresh else remembered(self.session, self.project_id, layout)
        return replace(self.memory.choices, sheet=self.order.choices.sheet)

    def read_for_one(self, position: int, name: str, data: bytes) -> None:
        inspection, check = self.session.get_one(Inspection, self.order.inspection_id), self.contents.check
        params = check.parse_params(inspection.params)
        if curves := curve_readings(check, params, name, data, self.order.given, self.order.choices):
            self.contents.sources.setdefault("", []).append(from_curves(position, curves, read_as(check, params)))
            return
        found = read_readings(check, params, data, self.choices, recall=self.recall)
        cautions = check_subject(self.session, inspection, found.keys)
        self._add("", position, found, params, cautions)

    def read_for_many(self, position: int, data: bytes, router: Router) -> None:
        check = self.contents.check
        found = read_by_key(check, KEYS[router.by], router.params_of, data, self.choices, recall=self.recall)
        for key, part in found.parts.items():
            self._add(key, position, part, router.params_of(key) or {}, [])
        self.contents.first_cells |= found.unknown
        self.contents.layouts[position] = found.layout

    def _add(self, key: str, position: int, found: FileReadings, params: Values, cautions: list[Text]) -> None:
        contents, sizes = self.contents, typical_sizes(found)
        self.memory.refuse_other_sizes(contents.check, found, sizes)
        source = from_table(position, found, read_as(contents.check, params))
        notices = [*cautions, *self.memory.notices(contents.check), *source.notices]
        contents.sources.setdefault(key, []).append(replace(source, notices=notices))
        contents.layouts[position], contents.sizes[position] = found.layout, sizes
