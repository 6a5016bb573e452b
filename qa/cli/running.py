"""The commands that use the database. They import it when run, so that `siteqa check` starts quickly."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from qa.checks.errors import InputError
from qa.checks.text import Text

if TYPE_CHECKING:
    from qa.site.database import Database

_host_option = click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 serves the whole network.")
_port_option = click.option(
    "--port", default=8000, show_default=True, type=click.IntRange(0, 65535), help="0 takes a free one."
)


@contextmanager
def _database(url: Callable[[], str | None] = lambda: None) -> Iterator["Database"]:
    from sqlalchemy.exc import SQLAlchemyError

    from qa.site.errors import SiteError
    from qa.site.installation import open_database

    try:
        database = open_database(url())
    except (SQLAlchemyError, SiteError, OSError, ImportError, ValueError) as error:
        cause = str(getattr(error, "orig", error)).splitlines()[0]
        raise InputError(
            Text.of(f"cannot open the database (see SITEQA_DATA and SITEQA_DATABASE_URL): {cause}")
        ) from None
    try:
        yield database
    finally:
        database.close()


@click.command()
@_host_option
@_port_option
def serve(host: str, port: int) -> None:
    """Serve the pages and the API. Creates or migrates the database."""
    from qa.cli.server import run_server

    with _database() as database:
        run_server(database, host, port)


@click.command()
@click.option("--no-serve", is_flag=True, help="Only create the project.")
@_host_option
@_port_option
def demo(no_serve: bool, host: str, port: int) -> None:
    """Serve a sample project of invented data, in a data folder of its own unless SITEQA_DATA is set."""
    from qa.cli.demo import demo_database_url, prepare_demo
    from qa.cli.server import run_server

    with _database(demo_database_url) as database:
        logins = prepare_demo(database)
        click.echo("The project DEMO is ready. Its data are invented.\n\nLogins, with new passwords at each run:")
        for name, password in logins.items():
            click.echo(f"  {name:<17}{password}")
        click.echo()
        if not no_serve:
            run_server(database, host, port)


@click.group()
def user() -> None:
    """Manage accounts."""


@user.command()
@click.argument("name")
@click.option("--admin", is_flag=True, help="May create projects.")
@click.option("--full-name", default="", help="The name on records.")
@click.option("--password-stdin", is_flag=True, help="Read the password from standard input.")
def add(name: str, admin: bool, full_name: str, password_stdin: bool) -> None:
    """Create an account. A project's manager then gives it a role."""
    from qa.site.accounts import add_user

    if not password_stdin and not sys.stdin.isatty():
        raise InputError(Text.of("there is no terminal to ask for the password; use --password-stdin"))
    password = (
        sys.stdin.readline().rstrip("\r\n")
        if password_stdin
        else click.prompt("Password", hide_input=True, confirmation_prompt=True)
    )
    with _database() as database:
        added = add_user(database, name, password, full_name=full_name, is_admin=admin)
    click.echo(f"Added {'the administrator' if admin else 'the user'} {added.name}.")


@click.command()
@click.argument("name")
def token(name: str) -> None:
    """Print a new API token for a user. It is shown only this once."""
    from qa.site.accounts import issue_token

    with _database() as database:
        click.echo(issue_token(database, name))
