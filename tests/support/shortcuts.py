"""Hundreds of tests each open a database and make an app. What a server compiles once, they compile once too.

Only libraries are touched, in pytest's own process and the fault tests' forks. Other servers have none of this.
"""

from functools import partial

from apispec import APISpec
from flask import Flask
from flask_smorest import Blueprint
from jinja2 import FileSystemBytecodeCache
from sqlalchemy.engine.default import DefaultDialect
from sqlalchemy.util import LRUCache
from werkzeug.routing import Rule

from qa.site import database


def share_compiled_sql(patch):
    """SQLAlchemy keeps a cache in each engine, and keys it by that engine's own dialect object."""
    create_engine, options = database.create_engine, {"compiled_cache": LRUCache(3000)}
    patch.setattr(database, "create_engine", lambda url, **more: create_engine(url, execution_options=options, **more))
    patch.setattr(DefaultDialect, "__eq__", lambda one, other: type(one) is type(other))
    patch.setattr(DefaultDialect, "__hash__", lambda dialect: hash(type(dialect)))


def share_compiled_templates(patch, folder):
    patch.setattr(Flask, "jinja_options", {"bytecode_cache": FileSystemBytecodeCache(folder)})


def share_compiled_routes(patch):
    """Werkzeug compiles two functions that build each route's address. They take the route as an argument."""
    compile_builder, builders = Rule._compile_builder, {}

    def shared(rule, append_unknown=True):
        key = (tuple(rule._trace), repr(rule.defaults), append_unknown)
        if key not in builders:
            builders[key] = compile_builder(rule, append_unknown)
        return builders[key]

    patch.setattr(Rule, "_compile_builder", shared)


def describe_the_api_on_demand(patch):
    """Few tests read the OpenAPI description, which takes half of an app's making."""
    describe, to_dict = Blueprint.register_views_in_doc, APISpec.to_dict

    def later(blueprint, api, app, spec, **options):
        spec.undescribed = partial(describe, blueprint, api, app, spec, **options)

    def described(spec):
        if undescribed := vars(spec).pop("undescribed", None):
            undescribed()
        return to_dict(spec)

    patch.setattr(Blueprint, "register_views_in_doc", later)
    patch.setattr(APISpec, "to_dict", described)
