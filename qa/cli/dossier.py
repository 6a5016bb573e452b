"""The handover set."""

import sys
from pathlib import Path

import click

from qa.checks.errors import InputError
from qa.checks.text import COLON, LANGUAGES, Text, quoted
from qa.cli.running import opened_database

_MOST_LISTED = 40


@click.command()
@click.argument("code", metavar="PROJECT")
@click.option("--out", required=True, metavar="DIR", type=click.Path(path_type=Path), help="A new or empty folder.")
@click.option(
    "--lang", type=click.Choice(LANGUAGES), help="By default the index is in Chinese, and the messages in English."
)
@click.pass_context
def dossier(context: click.Context, code: str, out: Path, lang: str | None) -> None:
    """Write the handover set of the project with this code, and list what it still lacks.

    Exits with 1 if a stored file was altered, and so is left out.
    """
    from qa.records.dossier.index import summary
    from qa.records.dossier.writing import write_dossier
    from qa.site.projects import find_project

    def write(path: str, content: bytes) -> None:
        (out / path).parent.mkdir(parents=True, exist_ok=True)
        (out / path).write_bytes(content)

    language = context.meta["language"] = lang or "en"
    with opened_database() as database, database.read() as session:
        project = find_project(session, code) if code.isprintable() else None
        if project is None:
            raise InputError(Text("no project has the code {code}", "没有编号为{code}的工程").format(code=quoted(code)))
        try:
            _refuse_used(out)
            written = write_dossier(session, project, lang or "zh", write)
        except OSError as error:
            problem = Text("cannot write to {out}: {why}", "无法写入 {out}：{why}")
            raise InputError(problem.format(out=click.format_filename(out), why=error.strerror)) from None
    click.echo(f"{click.format_filename(out)}: {summary(len(written.entries), written.requirements).to(language)}")
    missing = [each for each in written.requirements if each.state == "missing"]
    for each in missing[:_MOST_LISTED]:
        cited = Text.of(" (") + each.clause + ")" if each.clause else ""
        click.echo((Text.of("  ") + each.subject + " · " + each.what + COLON + each.detail + cited).to(language))
    if len(missing) > _MOST_LISTED:
        click.echo(Text("  The rest are in index.pdf.", "  其余见 index.pdf。").to(language))
    sys.exit(1 if written.altered else 0)


def _refuse_used(out: Path) -> None:
    """Files left from before would pass for part of the set."""
    if out.exists() and any(out.iterdir()):
        problem = Text("{out} is not empty; name a new or empty folder", "{out} 不是空文件夹，请指定新的或空的文件夹")
        raise InputError(problem.format(out=click.format_filename(out)))
