from tests.web.conftest import app, visit  # noqa: F401
