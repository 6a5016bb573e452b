"""The mappings that a project remembers, and when one of them is no longer to be trusted."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from statistics import median

from sqlalchemy import select
from sqlalchemy.orm import Session

from importers.numbers import approximate
from qa.checks.declaration import Check
from qa.checks.text import Text, listed, quoted
from qa.sheets import FileChoices, FileError, FileLayout, FileReadings
from qa.site.imports.tables import RememberedMapping

# The nearest units, mm and cm, are ten times apart.
_OTHER_UNIT_RATIO = 4
_FIGURES_SAMPLED = 1000


@dataclass(frozen=True)
class Memory:
    choices: FileChoices = field(default_factory=FileChoices)
    sizes: Mapping[str, float] = field(default_factory=dict)
    """By field: the typical figure of the file for which its unit was chosen."""

    def notices(self, check: Check) -> list[Text]:
        choices, labels = self.choices, {column.name: column.label for column in check.columns}
        chosen = [
            *(quoted(heading) + " → " + labels.get(name, name) for name, heading in choices.columns.items()),
            *(Text.of(labels.get(name, name)) + f" ({unit})" for name, unit in choices.units.items()),
            *(quoted(heading) + Text(" ignored", "已忽略") for heading in choices.ignored),
            *([quoted(choices.key)] if choices.key else []),
        ]
        lead = Text("Read as was chosen for this layout before: ", "已沿用此前为同样表格所作的选择：")
        return [lead + listed(chosen, most=30)] if chosen else []

    def refuse_other_sizes(self, check: Check, found: FileReadings, sizes: Mapping[str, float]) -> None:
        """Under a heading with no unit, last week's 1.6 was in cm, and this week's 12 is not."""
        for column in (each for each in check.columns if each.name in sizes and each.name in self.sizes):
            now, then, layout = sizes[column.name], self.sizes[column.name], found.layout
            if max(now / then, then / now) > _OTHER_UNIT_RATIO:
                problem = Text(
                    "{unit} was chosen for figures near {then:g}, but these are near {now:g}; choose the unit again",
                    "此前按 {unit} 读取的数值约为 {then:g}，本次约为 {now:g}；请重新指定单位",
                )
                units = dict(layout.choices.units)
                error = FileError(problem.format(unit=units.pop(column.name), then=then, now=now), column.name)
                error.label, error.choices = column.label, replace(layout.choices, units=units)
                found.locate(error, 0)
                error.sheets, error.headings = layout.sheets, layout.headings
                error.mapping = [
                    replace(each, unit="") if each.field == column.name else each for each in layout.mapping
                ]
                error.has_remedy = error.needs_unit = True
                raise error


def typical_sizes(found: FileReadings) -> dict[str, float]:
    """Of the figures as written, in the columns whose unit was chosen."""
    figures = {
        name: [
            abs(value) for text in found.table.texts.get(name, ())[:_FIGURES_SAMPLED] if (value := approximate(text))
        ]
        for name in found.layout.choices.units
    }
    return {name: median(values) for name, values in figures.items() if values}


def mapping_in(choices: FileChoices) -> FileChoices:
    """Which sheet is meant is a question about one file: the next may hold its new readings on another."""
    return replace(choices, sheet=None, ignored=list(choices.ignored))


def remembered(session: Session, project_id: int, layout: str) -> Memory:
    newest = select(RememberedMapping.choices).filter_by(project_id=project_id, layout=layout)
    stored = dict(session.scalar(newest.order_by(RememberedMapping.id.desc()).limit(1)) or {})
    sizes = stored.pop("sizes", {})
    return Memory(mapping_in(FileChoices(**stored)), sizes)


def remember_mappings(
    session: Session,
    project_id: int,
    check: Check,
    layouts: Mapping[int, FileLayout],
    sizes: Mapping[int, Mapping[str, float]],
) -> None:
    """Both by the file's place."""
    for mark, file in {layout.fingerprint: file for file, layout in layouts.items()}.items():
        memory = Memory(mapping_in(layouts[file].choices), sizes.get(file, {}))
        if memory != remembered(session, project_id, mark):
            stored = asdict(memory.choices) | {"sizes": memory.sizes}
            session.add(RememberedMapping(project_id=project_id, kind=check.kind, layout=mark, choices=stored))
