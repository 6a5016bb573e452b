"""The WSGI entry, for a server of your own: `gunicorn app:app`."""

import logging
import sys

from qa.cli.running import opened_database
from qa.web import create_app, logs
from qa.web.auth import setup_path

logs.start()
# Leaving closes the connections made so far, so that workers forked by `--preload` share none.
with opened_database() as database:
    app = create_app(database)
    if path := setup_path(app):
        logging.getLogger("siteqa").warning("There is no administrator yet: run `siteqa user add NAME --admin --own`")
        if sys.stdout.isatty():  # a service's output is kept, and read by others
            print(f"Or create one at {path}", flush=True)
