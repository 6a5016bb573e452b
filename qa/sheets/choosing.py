"""What headings a check looks for, and which sheet holds them."""

from collections.abc import Mapping, Sequence

from importers import Header, Sheet, Vocabulary, Wanted
from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.fields import Field, Label, Number
from qa.checks.text import Text, keyword, listed, quoted
from qa.checks.units import factor, is_unit
from qa.sheets.cells import place
from qa.sheets.found import FileChoices

# A column that goes by the first of these goes by the others too.
_SYNONYMS = {
    "peak load": (
        *("failure load", "failure force", "ultimate load", "ultimate force", "peak force", "max force"),
        *("maximum force", "breaking load", "load at failure", "force at break", "Fmax", "Pmax", "Fm"),
        *("最大载荷", "极限载荷", "峰值荷载", "峰值力", "最大试验力", "试验力", "破坏拉力", "极限拉力", "力值"),
        *("最大值载荷", "最大负荷", "破坏负荷", "峰值载荷", "荷载峰值"),
    ),
    "failure type": ("破坏状态", "破坏情况", "破坏特征"),
    "specimen no": (
        "specimen name",
        "specimen label",
        "sample name",
        "sample number",
        "试块编号",
        "试块号",
        "试样标签",
    ),
}


def vocabulary_of(check: Check, columns: Sequence[Field], choices: FileChoices) -> Vocabulary:
    main = [column for column in check.measured if not column.secondary]
    wanted = [
        Wanted(
            column.name,
            (column.name, column.label.en, column.label.zh, *column.headings, *_synonyms(column)),
            isinstance(column, Number),
            column.required,
            column.carried and isinstance(column, Label),
            column.telltales,
            is_measurement=column in check.measured,
            is_main=main == [column],
            is_size=column.carried and column.secondary,
        )
        for column in columns
    ]
    # Where nothing is timed, "min" is a minimum, and "h" and "d" are symbols.
    is_timed = any(isinstance(column, Number) and factor(column.unit, "d") for column in columns)
    return Vocabulary(
        wanted,
        lambda text: is_unit(text) and (is_timed or not factor(text, "d")),
        {name: heading for name, heading in choices.columns.items() if any(name == each.name for each in columns)},
        choices.ignored,
    )


def _synonyms(column: Field) -> list[str]:
    return [synonym for heading in column.headings for synonym in _SYNONYMS.get(heading, ())]


def chosen_sheets(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    if name is None or not any(sheet.name for sheet in sheets):
        return sheets
    chosen = [sheet for sheet in sheets if sheet.name == name]
    chosen = chosen or [sheet for sheet in sheets if keyword(sheet.name) == keyword(name)]
    if not chosen:
        problem = Text("there is no sheet {name}; the sheets are {known}", "没有工作表{name}，现有：{known}")
        raise InputError(problem.format(name=quoted(name), known=listed(quoted(sheet.name) for sheet in sheets)))
    return chosen


def only_table(headers: Sequence[Header], fields: Mapping[str, Field]) -> Header:
    """Where several sheets hold readings the user chooses, unless the others are hidden."""
    complete = [header for header in headers if not header.lacking]
    filled = [header for header in complete if any(map(any, header.sheet.rows[header.rows.stop :]))]
    complete = [header for header in filled if not header.sheet.is_hidden] or filled or complete[:1]
    if len(complete) > 1:
        names = listed(quoted(header.sheet.name) for header in complete)
        raise InputError(
            Text("several sheets hold readings: {names}; choose one", "多个工作表都有数据：{names}，请指定一个").format(
                names=names
            )
        )
    if complete:
        return complete[0]
    if not headers:
        raise InputError(Text("the file holds no table", "文件中没有表格"))
    nearest = max(headers, key=lambda header: len(header.found))
    lacking = nearest.lacking[0].name
    chosen = nearest.vocabulary.chosen.get(lacking)
    problem = (
        Text("no column is headed {heading}", "找不到表头为{heading}的列")
        if chosen
        else Text("no such column was found", "找不到该列")
    )
    error = fields[lacking].refuse(
        problem + Text("; choose it from the headings: {found}", "；请从现有表头中指定：{found}"),
        heading=quoted(chosen),
        found=listed(map(quoted, nearest.titles), most=20),
    )
    error.place = place(nearest.sheet.name)
    raise error
