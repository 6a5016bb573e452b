"""What a member schedule's headings mean. Assumptions have many near namesakes, so only an exact heading counts."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from importers import Header, Sheet, Vocabulary, Wanted, find_header
from importers.headings import key_of
from qa.checks.declaration import REMARK
from qa.checks.fields import Field
from qa.checks.subjects import METHODS
from qa.checks.units import is_unit

_ROWS_SEARCHED = 200
_OTHER_HEADINGS = {
    "name": ("member name", "member no", "mark", "构件", "构件编号", "构件号", "名称"),
    "storey": ("story", "floor", "level", "层号", "所在楼层"),
    "place": ("location", "grid", "gridline", "axis", "位置", "轴线", "部位"),
    "method": ("加固方式", "加固做法"),
    "drawing": ("drawing reference", "drawing no", "drawing number", "图纸", "图号", "图纸编号", "图纸号", "变更单号"),
}
_PASSED_OVER = Wanted("remark", (REMARK.label.en, REMARK.label.zh, *REMARK.headings, "序号", "no", "serial no"))
# Words over or beside a heading that leave its meaning alone. Any other may not: "原结构" over a concrete grade.
_NEUTRAL = re.compile("设计(假定|参数|要求|值)?|design(assumptions|values?)?|assumptions|[根个层度级道]|是否|yesno|")
_SYMBOL = re.compile(r"(?<=[一-鿿])[a-zα-ω]{1,2}$")


@dataclass(frozen=True)
class Layout:
    """The columns that a schedule may have."""

    own: Sequence[Field]
    """Those of any member, among them `name` and `method`."""
    assumptions_of: Callable[[str], Sequence[Field]]

    @cached_property
    def assumptions(self) -> dict[str, dict[str, Field]]:
        """By method, then by name."""
        return {each.value: {field.name: field for field in self.assumptions_of(each.value)} for each in METHODS}

    @cached_property
    def fields(self) -> dict[str, Field]:
        """Of all methods together, by name."""
        assumed = (field for fields in self.assumptions.values() for field in fields.values())
        return {field.name: field for field in (*assumed, *self.own)}

    def vocabulary(self, ignored: Sequence[str] = ()) -> Vocabulary:
        wanted = [
            Wanted(
                field.name,
                (*_spellings(field), *_OTHER_HEADINGS.get(field.name, ())),
                required=field.name in ("name", "method"),
            )
            for field in self.own
        ]
        return Vocabulary([*wanted, _PASSED_OVER], is_unit, ignored=ignored)

    @cached_property
    def _plain_vocabulary(self) -> Vocabulary:
        return self.vocabulary()

    @cached_property
    def _names_by_key(self) -> dict[str, set[str]]:
        read, names = self._plain_vocabulary.read, dict[str, set[str]]()
        for field in (field for fields in self.assumptions.values() for field in fields.values()):
            for spelling in _spellings(field):
                names.setdefault(read(spelling).full_key, set()).add(field.name)
        return names

    def assumptions_under(self, path: Sequence[str], vocabulary: Vocabulary) -> set[str]:
        """Every assumption, of whatever method, that these header cells name."""
        tag = re.search(r"\[([a-z0-9_]+)\]$", path[-1]) if path else None
        if tag and not is_unit(tag[1]):  # "label [name]", which tells two of one label apart
            return self.assumptions_under([*path[:-1], path[-1][: tag.start()]], vocabulary) & {tag[1]}
        words = [word for part in map(vocabulary.read, path) for word in (part.key, *part.asides)]
        for key in ("".join(words), "".join(word for word in words if not _NEUTRAL.fullmatch(word))):
            if names := self._names_by_key.get(key) or self._names_by_key.get(_SYMBOL.sub("", key)):
                return names
        return set()

    def heading(self, field: Field, method: str, language: str) -> str:
        """The heading that reads back as this field and no other."""
        caption = field.caption.to(language)
        namesakes = self.assumptions_under([caption], self._plain_vocabulary) & self.assumptions[method].keys()
        return f"{caption} [{field.name}]" if len(namesakes) > 1 else caption


def find_schedule_header(sheet: Sheet, vocabulary: Vocabulary) -> Header | None:
    """The header ends above the first name. A row of words is a member here, even one that reads like "Wall N"."""
    for row, cells in enumerate(sheet.rows[:_ROWS_SEARCHED]):
        matches = (vocabulary.match(vocabulary.read(text)) for text in cells)
        at = next((at for at, match in enumerate(matches) if match and match.wanted.name == "name"), None)
        if at is None:
            continue
        end = next((below for below in range(row + 1, len(sheet.rows)) if key_of(sheet.at(below, at))), None)
        header = find_header(replace(sheet, rows=sheet.rows[:end]), vocabulary)
        if header and not header.lacking:
            return replace(header, sheet=sheet)
    return find_header(sheet, vocabulary)


def _spellings(field: Field) -> tuple[str, ...]:
    return (field.name, field.label.en, field.label.zh, f"{field.label.zh} {field.label.en}", *field.headings)
