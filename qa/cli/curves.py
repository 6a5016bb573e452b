"""Testing machines' curves, and blank templates. Neither needs a database."""

from dataclasses import replace
from pathlib import Path

import click

from qa.checks import get_check
from qa.checks.errors import InputError
from qa.checks.text import COMMA, LANGUAGES, Text, quoted
from qa.cli.files import read_file, to_json, write_file
from qa.cli.options import pair_option
from qa.sheets import FileError

_ROLES = ("load", "strain")


@click.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@click.option("--sheet", metavar="NAME", help="Read this sheet only.")
@click.option("--specimen", metavar="NAME", help="In a file of several curves: this one, by its name or its number.")
@click.option("--all", "every", is_flag=True, help="Every curve in the file; as JSON, a list.")
@pair_option(
    "--column",
    "columns",
    "load|strain=HEADING",
    "The column of the load, or the extensometer's, by its heading or letter.",
)
@pair_option("--unit", "units", "load|strain=UNIT", "The unit of a column that states none.")
@click.option("--gauge-length", metavar="MM", help="The extensometer's, where the file has its extension in mm.")
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
@click.option("--lang", type=click.Choice(LANGUAGES), default="en")
@click.pass_context
def curve(
    context: click.Context,
    /,
    file: Path,
    sheet: str | None,
    specimen: str | None,
    every: bool,
    columns: dict[str, str],
    units: dict[str, str],
    gauge_length: str | None,
    as_json: bool,
    lang: str,
) -> None:
    """Read a testing machine's export: peak load, strains at 20% and 60% of it, and elongation at break."""
    from qa.checks.jgj325.rope_tensile import GAUGE_LENGTH
    from qa.sheets.curves import Picks, read_curves
    from qa.sheets.curves.report import as_data, as_text, chosen_curve

    context.meta["language"] = lang
    if unknown := [name for name in (*columns, *units) if name not in _ROLES]:
        problem = Text("there is no column {name}; the columns are {known}", "没有{name}列，可选：{known}")
        raise InputError(problem.format(name=quoted(unknown[0]), known=COMMA.join(_ROLES)))
    gauge_length_mm = float(replace(GAUGE_LENGTH, low="0.1").parse(gauge_length)) if gauge_length else None
    try:
        curves = read_curves(read_file(file), Picks(sheet, columns, units), gauge_length_mm)
    except FileError as error:
        if error.has_remedy:  # with this command's options, not those of `check`
            error.problem += Text(" (see --column and --unit)", "（可用 --column、--unit 指定）")
            error.has_remedy = False
        raise
    curves = curves if every else [chosen_curve(curves, specimen)]
    if as_json:
        click.echo(to_json([as_data(each, lang) for each in curves] if every else as_data(curves[0], lang)))
        for doubt in (doubt for each in curves for doubt in each.doubts):
            click.echo(doubt.to(lang), err=True)
    else:
        click.echo("\n\n".join(as_text(each).to(lang) for each in curves))


@click.command()
@click.argument("kind")
@click.argument("out", required=False, type=click.Path(path_type=Path))
@pair_option("--set", "params", "NAME=VALUE", "A parameter of the check. Columns that then cannot apply are left out.")
@click.option("--lang", type=click.Choice(LANGUAGES), help="By default the workbook is in Chinese.")
@click.pass_context
def template(context: click.Context, /, kind: str, out: Path | None, params: dict[str, str], lang: str | None) -> None:
    """Write a blank xlsx for a check's readings, to OUT or KIND.xlsx."""
    from qa.sheets.template import check_template

    context.meta["language"] = lang or "en"
    content, out = check_template(get_check(kind), params, lang or "zh"), out or Path(f"{kind}.xlsx")
    if out.exists():  # it may have been filled in
        raise InputError(
            Text("{path} exists already; name another file", "{path} 已存在，请另取文件名").format(path=out)
        )
    write_file(out, content)
    click.echo(out)
