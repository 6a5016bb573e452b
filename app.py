"""The WSGI entry, for a server of your own: `gunicorn app:app`."""

from qa.cli.running import opened_database
from qa.web import create_app, logs
from qa.web.auth import setup_path

logs.start()
# Leaving closes the connections made so far, so that workers forked by `--preload` share none.
with opened_database() as database:
    app = create_app(database)
    if path := setup_path(app):
        print(f"There is no administrator yet. Create one at {path}", flush=True)
