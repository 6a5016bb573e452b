"""The `siteqa` command. It exits with 0 for success or a pass, 1 for any other verdict, and 2 for bad input."""

import io
import sys

import click

from qa import InputError, __version__
from qa.checks.text import Text
from qa.cli import backups, book, curves, dossier, importing, judging, records, running
from qa.sheets import FileError

_FILE_OPTIONS = Text(
    " (see --sheet, --column, --unit and --ignore)", "（可用 --sheet、--column、--unit、--ignore 指定）"
)


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except InputError as error:
            message = error.message + (_FILE_OPTIONS if isinstance(error, FileError) and error.has_remedy else "")
            click.echo(f"siteqa: {message.to(ctx.meta.get('language', 'en'))}", err=True)
            ctx.exit(2)


_COMMANDS: list[click.Command] = [
    *(judging.check, judging.checks, curves.curve, curves.template, book.rules, book.validate),
    *(running.serve, running.demo, running.user, running.token, importing.import_command),
    *(dossier.dossier, records.verify, backups.backup, backups.restore),
]


@click.group(cls=_Commands, commands=_COMMANDS)
@click.version_option(__version__, prog_name="siteqa")
def siteqa() -> None:
    """Site QA and lab tests for building strengthening.

    Data are kept in the folder SITEQA_DATA, or in the database SITEQA_DATABASE_URL.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a pipe gets UTF-8, whatever the system's code page
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    siteqa(prog_name="siteqa")
