"""The WSGI entry, for a server of your own: `gunicorn app:app`."""

import sys

from qa.web import create_app
from qa.web.auth import setup_path

app = create_app()
if path := setup_path(app):
    print(f"There is no administrator yet. Create one at {path}", file=sys.stderr)
