from tests.site.conftest import works

__all__ = ["works"]
