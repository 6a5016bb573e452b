"""The commands that use the database. They import it when run, so that `siteqa check` starts quickly."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from qa.checks.errors import InputError
from qa.checks.text import Text

if TYPE_CHECKING:
    from qa.cli.server import Https
    from qa.site.database import Database

_host_option = click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 serves the whole network.")
_port_option = click.option(
    "--port", default=8000, show_default=True, type=click.IntRange(0, 65535), help="0 takes a free one."
)
_stdin_option = click.option("--password-stdin", is_flag=True, help="Read the password from standard input.")
_own_option = click.option("--own", is_flag=True, help="Its owner chose the password, and need not change it.")


def _https_options(command: Callable[..., None]) -> Callable[..., None]:
    file = click.Path(exists=True, dir_okay=False, path_type=Path)
    for option in (
        click.option("--key", type=file, help="Its private key, unless the same file holds it."),
        click.option("--cert", "certificate", type=file, help="Serve HTTPS with your own certificate, as PEM."),
        click.option("--setup-port", type=click.IntRange(0, 65535), help="Of the page that sets tablets up: the next."),
        click.option("--name", "names", multiple=True, help="A further host name or address for the certificates."),
        click.option("--https", is_flag=True, help="Make certificates and serve HTTPS, which offline entry needs."),
    ):
        command = option(command)
    return command


def _https(https: bool, **options: Any) -> "Https | None":
    from qa.cli.server import Https

    chosen = Https(**options)
    if chosen.key and not chosen.certificate:
        raise InputError(Text.of("--key needs --cert"))
    if (chosen.names or chosen.setup_port is not None) and (chosen.certificate or not https):
        raise InputError(Text.of("--name and --setup-port are for the certificates that --https makes"))
    return chosen if https or chosen.certificate else None


@contextmanager
def reported(doing: str) -> Iterator[None]:
    """Whatever the database, its settings or the disk refuse becomes one line."""
    import sqlite3

    from sqlalchemy.exc import SQLAlchemyError

    from qa.site.errors import SiteError
    from qa.site.outages import cause_of

    try:
        yield
    except InputError:
        raise
    except (SQLAlchemyError, sqlite3.Error, SiteError, OSError, ImportError, ValueError) as error:
        raise InputError(Text.of(f"cannot {doing}: {cause_of(error)}")) from None


@contextmanager
def opened_database(url: Callable[[], str | None] = lambda: None) -> Iterator["Database"]:
    from qa.site.installation import open_database
    from qa.site.outages import cause_of, outage_of

    with reported("open the database (see SITEQA_DATA and SITEQA_DATABASE_URL)"):
        database = open_database(url())
    try:
        yield database
    except Exception as error:
        if outage := outage_of(error):
            raise InputError(outage.value + f" ({cause_of(error)})") from None
        raise
    finally:
        database.close()


@click.command()
@_host_option
@_port_option
@_https_options
def serve(host: str, port: int, **tls: Any) -> None:
    """Serve the pages and the API. Creates or migrates the database."""
    from qa.cli.server import run_server
    from qa.web import logs

    logs.start()
    with opened_database() as database:
        run_server(database, host, port, _https(**tls))


@click.command()
@click.option("--no-serve", is_flag=True, help="Only create the project.")
@_host_option
@_port_option
@_https_options
def demo(no_serve: bool, host: str, port: int, **tls: Any) -> None:
    """Serve a sample project of invented data, in a data folder of its own unless SITEQA_DATA is set."""
    from qa.cli.demo import demo_database_url, prepare_demo
    from qa.cli.server import run_server
    from qa.web import logs

    with opened_database(demo_database_url) as database:
        click.echo("Preparing the sample project...", err=True)
        logins = prepare_demo(database)
        click.echo("The project DEMO is ready. Its data are invented.\n\nLogins, with new passwords at each run:")
        for name, password in logins.items():
            click.echo(f"  {name:<17}{password}")
        click.echo()
        if not no_serve:
            logs.start(logging.WARNING)  # so that the logins stay on the screen
            run_server(database, host, port, _https(**tls))


@click.group()
def user() -> None:
    """Manage accounts."""


@user.command()
@click.argument("name")
@click.option("--admin", is_flag=True, help="May create projects and manage every account.")
@click.option("--full-name", default="", help="The name on records.")
@_stdin_option
@_own_option
def add(name: str, admin: bool, full_name: str, password_stdin: bool, own: bool) -> None:
    """Create an account, whose password is to be changed at the first login. A manager then gives it a role."""
    from qa.site.accounts import add_user

    chosen = _read_password(password_stdin)
    with opened_database() as database:
        added = add_user(database, name, chosen, full_name=full_name, is_admin=admin, temporary=not own)
    click.echo(f"Added {'the administrator' if admin else 'the user'} {added.name}.")


@user.command()
@click.argument("name")
@_stdin_option
@_own_option
def password(name: str, password_stdin: bool, own: bool) -> None:
    """Reset a password, to be changed at the next login. Ends the account's sessions and revokes its tokens."""
    from qa.site.people import reset_password

    chosen = _read_password(password_stdin)
    with opened_database() as database:
        person = reset_password(database, None, name, chosen, temporary=not own)
    click.echo(f"Reset the password of {person.name}." + (" The account is disabled." if person.disabled_at else ""))


@user.command()
@click.argument("name")
def disable(name: str) -> None:
    """Stop an account at once. Ends its sessions and revokes its tokens."""
    from qa.site.people import disable_user

    with opened_database() as database:
        click.echo(f"Disabled {disable_user(database, None, name).name}.")


@user.command()
@click.argument("name")
def enable(name: str) -> None:
    """Let a disabled account log in again."""
    from qa.site.people import enable_user

    with opened_database() as database:
        click.echo(f"Enabled {enable_user(database, None, name).name}.")


def _read_password(from_stdin: bool) -> str:
    if from_stdin:
        return sys.stdin.readline().rstrip("\r\n")
    if not sys.stdin.isatty():
        raise InputError(Text.of("there is no terminal to ask for the password; use --password-stdin"))
    return str(click.prompt("Password", hide_input=True, confirmation_prompt=True))


@click.command()
@click.argument("name")
def token(name: str) -> None:
    """Print a new API token for a user. It is shown only this once."""
    from qa.site.accounts import issue_token

    with opened_database() as database:
        click.echo(issue_token(database, name))
