"""The access table, a module per subject: PUBLIC, ALLOWED, BODIES, and `more_ids(site, ids)` for its routes' rows."""

from qa.resources import modules_of


def gathered(name):
    return [getattr(module, name) for module in modules_of(__name__) if hasattr(module, name)]
