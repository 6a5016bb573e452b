"""Backing up and restoring."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from qa.cli.running import reported

if TYPE_CHECKING:
    from qa.site.database import Database


@contextmanager
def _as_it_is(doing: str) -> Iterator["Database"]:
    """Not migrated, as the other commands would have it."""
    from qa.site.installation import connect

    with reported(doing), closing(connect()) as database:
        yield database


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def backup(file: Path) -> None:
    """Copy the whole installation into a new file, while people work. The file holds keys: keep it private."""
    from qa.site.backups import back_up

    with _as_it_is("back up") as database:
        back_up(database, file)
    click.echo(f"Backed up to {file} ({file.stat().st_size / 1e6:.1f} MB).")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def restore(file: Path) -> None:
    """Fill an empty database, SQLite or PostgreSQL, from a backup of either."""
    from qa.site import backups

    with _as_it_is("restore") as database:
        backups.restore(database, file)
    click.echo(f"Restored {file}. Check it with `siteqa verify`, and restart any server that is running on it.")
