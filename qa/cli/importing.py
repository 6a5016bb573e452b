"""`siteqa import`: the operation of the upload pages, for a script or a lab's watched folder."""

import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from qa.checks.errors import InputError
from qa.checks.result import Verdict
from qa.checks.text import COLON, COMMA, LANGUAGES, Text, quoted
from qa.cli.files import collector_paused, read_file, to_json
from qa.cli.options import mapping_options, pair_option
from qa.cli.running import opened_database
from qa.sheets import FileChoices

if TYPE_CHECKING:
    from qa.site.accounts import User
    from qa.site.database import Database


@click.command("import")
@click.argument("project")
@click.argument("files", nargs=-1, type=click.Path(path_type=Path, readable=False, allow_dash=True))
@click.option("--user", "user_name", required=True, metavar="NAME", help="Who imports, with their roles.")
@click.option("--into", metavar="REFERENCE", help="One inspection, such as DEMO-0012.")
@click.option("--kind", metavar="KIND", help="The check, for a file that names a batch or a member in each row.")
@click.option("--by", type=click.Choice(["batch", "member"]), help="By default, batch for a material's check.")
@pair_option("--target", "targets", "WORD=TARGET", "Where a batch's or member's rows go: a reference, new or skip.")
@pair_option("--set", "params", "NAME=VALUE", "For new inspections: a parameter, tested_on, witness or location.")
@click.option("--instrument", type=click.IntRange(1, 999_999_999), metavar="ID", help="For new inspections.")
@mapping_options
@click.option("--key", metavar="HEADING", help="The batch or member column.")
@click.option("--afresh", is_flag=True, help="Use no remembered mapping.")
@click.option("--alike", type=click.Choice(["same", "new"]), help="If asked: whose are readings equal to earlier ones.")
@pair_option("--give", "given", "FILE:FIELD=VALUE", "What a machine's curve lacks, such as break_distance_mm.")
@click.option("--preview", is_flag=True, help="Show what it would do, and store nothing.")
@click.option("--withdraw", type=click.IntRange(1, 999_999_999), metavar="ID", help="Withdraw this import instead.")
@click.option("--reason", default="", help="Why it is withdrawn.")
@click.option("--json", "as_json", is_flag=True, help="Print the outcome as JSON.")
@click.option("--lang", type=click.Choice(LANGUAGES), default="en")
@click.pass_context
def import_command(context: click.Context, /, project: str, user_name: str, lang: str, **options: Any) -> None:
    """Import FILES into the project with the code PROJECT: all their readings, or none. "-" reads standard input."""
    from qa.site.errors import SiteError

    context.meta["language"] = lang
    with collector_paused(), opened_database() as database:
        try:
            user, project_id = _find(database, user_name, project)
            if options["withdraw"]:
                _withdraw(database, user, project_id, lang, options)
            else:
                _import(database, user, project_id, lang, options)
        except SiteError as error:
            raise InputError(error.message) from None


def _find(database: "Database", user_name: str, code: str) -> tuple["User", int]:
    from qa.site.accounts import find_user
    from qa.site.projects import find_project

    with database.read() as session:
        user, project = find_user(session, user_name), find_project(session, code)
    if user is None or user.disabled_at:
        problem = Text("there is no active user {name}", "没有可用的用户{name}")
        raise InputError(problem.format(name=quoted(user_name)), "--user")
    if project is None:
        raise InputError(Text("there is no project {code}", "没有工程{code}").format(code=quoted(code)))
    return user, project.id


def _import(database: "Database", user: "User", project_id: int, language: str, options: Mapping[str, Any]) -> None:
    from qa.site.imports.committing import Outcome, import_files, preview_files
    from qa.site.imports.order import STAGES, Order, Stage
    from qa.site.imports.viewing import inspection_id_of
    from qa.site.inspections.opening import DETAIL_FIELDS

    params = dict(options["params"])
    details = {field.name: params.pop(field.name) for field in DETAIL_FIELDS if field.name in params}
    order = Order(
        inspection_id=inspection_id_of(database, user, project_id, options["into"]) if options["into"] else None,
        choices=FileChoices(**{name: options[name] for name in ("sheet", "columns", "units", "ignored", "key")}),
        params=params,
        details=details,
        instrument_id=options["instrument"],
        given=_by_curve(options["given"]),
        **{name: options[name] for name in ("kind", "by", "afresh", "alike", "targets")},
    )
    files = [_named(path) for path in options["files"]]

    def report(stage: Stage, done: int, total: int) -> None:
        if sys.stderr.isatty():
            click.echo(f"\r{STAGES[stage].format(next=done + 1, total=total).to(language):<40}\r", nl=False, err=True)

    asked = (database, user, project_id, order, files, report)
    outcome = Outcome(None, preview_files(*asked)) if options["preview"] else import_files(*asked)
    if options["as_json"]:
        from qa.web.api.import_schemas import ImportOutcomeSchema

        click.echo(to_json(ImportOutcomeSchema().dump(outcome)))
    else:
        for line in (*_lines(outcome.summary), _closing(outcome.summary, outcome.import_id, options["preview"])):
            click.echo(line.to(language))
    if problem := outcome.summary["problem"]:
        raise InputError(Text(**problem["message"]))


def _named(path: Path) -> tuple[str, bytes]:
    from importers import MAX_BYTES
    from qa.site.imports.order import PASTED

    if str(path) == "-":
        return PASTED, sys.stdin.buffer.read(MAX_BYTES + 1)
    return click.format_filename(path.name), read_file(path)


def _by_curve(pairs: Mapping[str, str]) -> dict[str, dict[str, object]]:
    given: dict[str, dict[str, object]] = {}
    for name, value in pairs.items():
        key, _, field = name.rpartition(":")
        if not key:
            problem = Text("{text} is not of the form FILE:FIELD", "{text}应写成 FILE:FIELD")
            raise InputError(problem.format(text=quoted(name)), "--give")
        given.setdefault(key, {})[field] = value
    return given


def _lines(summary: Mapping[str, Any]) -> Iterator[Text]:
    for column in summary["layout"]["mapping"] if summary["layout"] else ():
        unit = f" [{column['unit']}]" if column["unit"] else ""
        yield Text.of(f"{column['field']} ← {column['cell']} ") + quoted(column["heading"]) + unit
    yield from (Text(**notice) for notice in summary["notices"])
    for target in summary["targets"]:
        name = Text(**target["subject"]) or quoted(target["keys"][0]["key"])
        if target["reference"] or target["is_new"]:
            reference = Text.of(target["reference"] or Text("(new)", "（新建）"))
            name = Text.of(" ").join(filter(None, (reference, Text(**target["subject"]))))
        if target["problem"] or not target["verdict"]:
            yield name + COLON + (Text(**target["problem"]["message"]) if target["problem"] else _LEFT_OUT)
            continue
        counts = Text("{added} new, {repeated} there already", "新增 {added} 条，{repeated} 条此前已导入")
        counts = counts.format(added=target["added"], repeated=target["repeated"])
        yield name + COLON + COMMA.join([Verdict(target["verdict"]).label, counts])
        yield from (Text.of("  ") + Text(**line) for line in (*target["reasons"], *target["cautions"]))


_LEFT_OUT = Text("left out", "不导入")


def _closing(summary: Mapping[str, Any], import_id: int | None, is_preview: bool) -> Text:
    if is_preview:
        return Text("This was a preview. Nothing was stored.", "仅为预览，未保存任何数据。")
    if import_id is None:
        return Text("Nothing was new, so nothing was added.", "没有新的读数，未添加任何数据。")
    return Text("Import {id} added {n} readings.", "导入 {id} 已添加 {n} 条读数。").format(
        id=import_id, n=summary["added"]
    )


def _withdraw(database: "Database", user: "User", project_id: int, language: str, options: Mapping[str, Any]) -> None:
    from qa.site.errors import NotFoundError
    from qa.site.imports.viewing import view_import
    from qa.site.imports.withdrawal import withdraw_import

    import_id = options["withdraw"]
    if options["files"] or options["preview"]:
        raise InputError(Text("it takes no file, and has no preview", "撤回时不能指定文件或预览"), "--withdraw")
    if view_import(database, user, import_id).record.project_id != project_id:
        raise NotFoundError
    is_done = withdraw_import(database, user, import_id, options["reason"]).decision is not None
    said = Text("Its readings count until a supervisor approves.", "监理批准前，其读数仍参与评定。")
    said = Text("The import is withdrawn.", "该导入已撤回。") if is_done else said
    status = {"import_id": import_id, "status": "withdrawn" if is_done else "withdrawing"}
    click.echo(to_json(status) if options["as_json"] else said.to(language))
