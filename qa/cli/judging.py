"""`siteqa check` and `siteqa checks`, which need no database."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path

import click

from importers.memo import Memo
from qa.checks import all_checks, get_check
from qa.checks.declaration import Check, Typed
from qa.checks.describe import describe
from qa.checks.errors import InputError
from qa.checks.fields import Choice, Field
from qa.checks.result import Result, Verdict
from qa.checks.standards import Clause
from qa.checks.tables import computed_values, reading_table
from qa.checks.text import COLON, EMPTY, LANGUAGES, Text
from qa.cli.files import collector_paused, read_file, to_json, write_file
from qa.cli.options import mapping_options, pair_option
from qa.sheets import FileChoices, FileReadings, read_readings
from qa.sheets.calculations import is_calculation, read_parameters

_MOST_FINDINGS_INDENTED = 1000
_FINDINGS_AT_A_TIME = 200
_FILLED_BY_CURVES = "rope-tensile"


@click.command()
@click.argument("kind")
@click.argument("file", required=False, type=click.Path(path_type=Path, readable=False))
@pair_option("--set", "params", "NAME=VALUE", "A parameter of the check.")
@mapping_options
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@click.option("--pdf", metavar="OUT", type=click.Path(path_type=Path), help="Write the record here.")
@click.option(
    "--lang", type=click.Choice(LANGUAGES), help="By default the record is in Chinese, and the rest in English."
)
@click.pass_context
def check(
    context: click.Context,
    /,
    kind: str,
    file: Path | None,
    params: dict[str, str],
    sheet: str | None,
    columns: dict[str, str],
    units: dict[str, str],
    ignored: tuple[str, ...],
    as_json: bool,
    pdf: Path | None,
    lang: str | None,
) -> None:
    """Judge the readings in FILE: a workbook or separated text."""
    language = context.meta["language"] = lang or "en"
    kept = context.with_resource(collector_paused())
    declared, choices = get_check(kind), FileChoices(sheet, columns, units, ignored)
    found, notices = None, list[Text]()
    if file and is_calculation(declared):
        stated, notices = read_parameters(declared, read_file(file), choices)
        params = stated | params
    elif file:
        parsed, data = declared.parse_params(params), read_file(file)
        if kind == _FILLED_BY_CURVES:
            from qa.sheets.curves import refuse_curve  # slow to import

            refuse_curve(declared, data)
        found = read_readings(declared, parsed, data, choices)
        notices = found.notices
    try:
        result = declared.evaluate(params, found.readings if found else [])
    except InputError as error:
        if found and error.row:
            found.locate(error, error.row - 1)
        raise
    if pdf:
        if file and pdf.exists() and pdf.samefile(file):
            raise InputError(Text("this would overwrite the readings", "不能覆盖数据文件"), "--pdf")
        write_file(pdf, _record(declared, params, file, found, result, lang or "zh"))
    for notice in notices:
        click.echo(notice.to(language), err=True)
    kept += found, result
    if as_json:
        for part in _json_parts(result):
            click.echo(part, nl=False, color=True)  # JSON holds no colour codes to search for
    else:
        click.echo(_report(declared, result, language))
    context.exit(0 if result.verdict is Verdict.PASS else 1)


@click.command()
@click.argument("kind", required=False)
@click.option("--json", "as_json", is_flag=True, help="Print the declarations as a JSON list.")
def checks(kind: str | None, as_json: bool) -> None:
    """List the checks, or the parameters and columns of one KIND."""
    chosen = [get_check(kind)] if kind else list(all_checks().values())
    if as_json:
        click.echo(to_json([describe(each) for each in chosen]))
        return
    for each in chosen:
        click.echo(f"{each.kind:<22}{each.title.en} · {each.title.zh}")
    if kind:
        for title, fields in (("Parameters (--set)", chosen[0].params), ("Columns", chosen[0].columns)):
            click.echo("\n".join([f"\n{title}", *map(_field_line, fields)]))


def _json_parts(result: Result) -> Iterator[str]:
    """Findings too many to read by eye are not indented, and go out a few at a time, in a quarter of the time."""
    findings = result.findings
    if len(findings) <= _MOST_FINDINGS_INDENTED:
        yield to_json(result.to_dict()) + "\n"
        return
    rest = result.to_dict(with_findings=False)
    yield to_json(rest, is_long=True).removesuffix("}") + ', "findings": ['
    for start in range(0, len(findings), _FINDINGS_AT_A_TIME):
        some = [each.to_dict() for each in findings[start : start + _FINDINGS_AT_A_TIME]]
        yield (", " if start else "") + to_json(some, is_long=True)[1:-1]
    yield "]}\n"


def _field_line(field: Field) -> str:
    facts = [
        field.caption.en,
        "required" if field.required else "",
        f"default {field.default}" if field.default else "",
    ]
    facts.append(" | ".join(option.value for option in field.options) if isinstance(field, Choice) else "")
    return f"  {field.name:<21} " + "; ".join(filter(None, facts))


def _record(
    declared: Check, params: Typed, file: Path | None, found: FileReadings | None, result: Result, language: str
) -> bytes:
    from qa.records.content import RecordContent, source_remark
    from qa.records.inspection_record import render_record

    table = reading_table(declared, [(reading, EMPTY) for reading in (found.readings if found else ())], result)
    remarks = [source_remark(click.format_filename(file.name), found.sheet, found.notices)] if file and found else []
    printed_at = f"{datetime.now().astimezone():%Y-%m-%d %H:%M}"
    return render_record(RecordContent(declared, params, table, result, printed_at, remarks=remarks), language)


def _report(declared: Check, result: Result, language: str) -> str:
    def lines(texts: Iterable[Text]) -> list[str]:
        return [text.to(language) for text in texts]

    cited = Memo[Clause, str](lambda clause: clause.citation.to(language))
    blocks = [
        lines([declared.title + COLON + result.verdict.label]),
        lines(Text.of("  ") + label + COLON + value for label, value in computed_values(result.values.values())),
        [f"  [{each.status.to(language)}] {each.text.to(language)} ({cited[each.clause]})" for each in result.findings],
        lines(Text.of("  ") + note.clause.citation + COLON + note.text for note in result.notes),
        lines(Text("To do: ", "待办：") + todo for todo in result.missing),
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block)
