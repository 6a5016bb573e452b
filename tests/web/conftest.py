import re

import pytest

from qa.site.accounts import issue_token
from qa.web import create_app
from tests.support.site import PASSWORD


class Visitor:
    """A browser's session, which sends the CSRF token with its forms, and the same user's API token."""

    def __init__(self, app, database, name=None):
        self.client = app.test_client()
        self.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = "en"
        self.bearer = {"Authorization": f"Bearer {issue_token(database, name)}"} if name else {}
        self.renew_csrf()
        if name:
            assert self.post("/login", name=name, password=PASSWORD).status_code == 302
            self.renew_csrf()

    def renew_csrf(self):
        self.csrf = re.search(
            r'name="csrf_token" value="([^"]+)"', self.client.get("/login", follow_redirects=True).text
        )[1]

    def get(self, path):
        return self.client.get(path)

    def post(self, path, /, **form):
        return self.client.post(path, data=form | {"csrf_token": self.csrf})

    def api(self, method, path, body=None):
        return self.client.open(f"/api/v1{path}", method=method, json=body, headers=self.bearer)


@pytest.fixture
def app(database):
    app = create_app(database)
    app.testing = True
    return app


@pytest.fixture
def visit(app, database):
    return lambda name=None: Visitor(app, database, name)
