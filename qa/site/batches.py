"""Batches of material, as delivered."""

import json
from collections.abc import Sequence
from datetime import date, datetime
from functools import lru_cache

from sqlalchemy import ForeignKey, select
from sqlalchemy.orm import Mapped, mapped_column, relationship

from qa.checks.declaration import Typed
from qa.checks.errors import InputError
from qa.checks.fields import (
    Choice,
    Day,
    Field,
    Label,
    Number,
    Option,
    Values,
    parse_stored,
    parse_values,
    without_blanks,
)
from qa.checks.plans import SAMPLED_UNITS
from qa.checks.subjects import PRODUCTS, assumption_fields, checks_for_product, stated_params
from qa.checks.text import COMMA, Text
from qa.site.access import InProject, Permission, Rights, enter_project, load_to_view, require
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.editing import Decided
from qa.site.projects import Project
from qa.site.tables import JsonObject, Table, now
from qa.statistics.rounding import plain

PRODUCT = Choice("product", Text("Product", "材料类别"), PRODUCTS, required=True)
QUANTITY_UNIT = Choice(
    "quantity_unit",
    Text("Unit", "计量单位"),
    (*(Option(unit, Text.of(unit)) for unit in ("m", "m²", "m³", "kg", "t")), Option("pieces", Text("pieces", "件"))),
    required=True,
)
BATCH_FIELDS = (
    Label("number", Text("Batch number", "批号"), required=True, longest=80),
    Label("maker", Text("Maker", "生产厂家"), required=True),
    Label("specification", Text("Type and size", "规格型号")),
    Label("certificate", Text("Maker's certificate", "合格证编号")),
    Number("quantity", Text("Quantity", "进场数量"), "", "0.001", "1e9", required=True),
    QUANTITY_UNIT,
    Day("delivered_on", Text("Delivered on", "进场日期"), required=True),
    Day("expires_on", Text("Expires on", "有效期至")),
)


class Batch(InProject, Decided, Table):
    """Its decision is "released" or "rejected"."""

    __tablename__ = "batches"

    product: Mapped[str]
    number: Mapped[str]
    maker: Mapped[str]
    specification: Mapped[str | None]
    certificate: Mapped[str | None]
    quantity: Mapped[str]
    """A decimal number, as text so that it stays exact on SQLite."""
    quantity_unit: Mapped[str]
    delivered_on: Mapped[date]
    expires_on: Mapped[date | None]
    properties: Mapped[JsonObject]
    """What its tests hold it to, as typed, by each parameter's `assumption` name."""
    logged_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    logged_at: Mapped[datetime] = mapped_column(default=now)
    project: Mapped[Project] = relationship(lazy="joined")

    @property
    def title(self) -> Text:
        return PRODUCT.show(self.product) + f" {self.number}"

    @property
    def status(self) -> str:
        return self.decision or "quarantined"

    @property
    def property_values(self) -> Values:
        return dict(_property_values(self.product, json.dumps(self.properties)))

    @property
    def typed(self) -> dict[str, object]:
        """As its form would send it."""
        return (
            without_blanks({field.name: str(getattr(self, field.name) or "") for field in BATCH_FIELDS})
            | self.properties
        )

    def is_expired_on(self, day: date) -> bool:
        return self.expires_on is not None and day > self.expires_on

    @property
    def amount(self) -> Text:
        return Text.of(f"{self.quantity} ") + QUANTITY_UNIT.show(self.quantity_unit)


def property_fields(product: str) -> list[Field]:
    return assumption_fields(checks_for_product(product))


@lru_cache(maxsize=1000)
def _property_values(product: str, properties_json: str) -> Values:
    return parse_stored(property_fields(product), json.loads(properties_json))


def log_batch(database: Database, user: User, project_id: int, product: str, typed: Typed) -> Batch:
    """`typed` holds BATCH_FIELDS and the product's `property_fields`."""
    with action(database, "batch.log", user.id) as act:
        enter_project(act, user, project_id, Permission.RECORD)
        product = PRODUCT.parse(product)
        batch = Batch(project_id=project_id, product=product, logged_by_id=user.id, **batch_values(product, typed))
        act.session.add(batch)
    return batch


def batch_values(product: str, typed: Typed) -> dict[str, object]:
    """By column."""
    parsed = parse_values([*BATCH_FIELDS, *property_fields(product)], typed)
    if product in SAMPLED_UNITS and parsed["quantity_unit"] not in SAMPLED_UNITS[product]:
        problem = Text("its sampling needs the quantity in {units}", "为确定抽样数量，请以 {units} 计")
        raise QUANTITY_UNIT.refuse(problem, units=COMMA.join(SAMPLED_UNITS[product]))
    values = {field.name: parsed[field.name] for field in BATCH_FIELDS} | {"quantity": plain(parsed["quantity"])}
    properties = {name: value for name, value in without_blanks(typed).items() if name not in values}
    _refuse_contradictions(product, properties)
    return values | {"properties": properties}


def _refuse_contradictions(product: str, properties: Typed) -> None:
    """Such as a grade that the steel does not come in, which would keep the batch from ever being tested."""
    for check in checks_for_product(product):
        try:
            check.evaluate(stated_params(check, properties, product=product), [])
        except InputError as error:
            error.field = next((each.assumption for each in check.params if each.name == error.field), None)
            if error.field:
                raise


def get_batch(database: Database, user: User, batch_id: int) -> tuple[Batch, Rights]:
    with database.read() as session:
        return load_to_view(session, user, Batch, batch_id)


def list_batches(database: Database, user: User, project_id: int) -> Sequence[Batch]:
    with database.read() as session:
        require(session, user, project_id, Permission.VIEW)
        return session.scalars(select(Batch).filter_by(project_id=project_id).order_by(Batch.id.desc())).all()
