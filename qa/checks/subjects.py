"""What inspections are made on: members, by their strengthening method, and batches, by their product."""

from collections.abc import Iterable
from dataclasses import replace

from qa.checks import all_checks
from qa.checks.declaration import Check, Typed
from qa.checks.fields import Field, Option
from qa.checks.text import Text

METHODS = (
    Option("prestressed-rope", Text("Prestressed wire ropes", "预应力高强钢丝绳加固")),
    Option("ecc-overlay", Text("ECC overlay", "高延性材料（ECC）面层加固")),
    Option("mesh-mortar", Text("Steel mesh and mortar layer", "钢筋网水泥砂浆面层加固")),
    Option("concrete-layer", Text("Reinforced concrete layer", "钢筋混凝土面层加固")),
    Option("frp", Text("Bonded fibre composite", "粘贴纤维复合材加固")),
    Option("rope-mesh", Text("Wire rope mesh and polymer mortar", "钢丝绳网-聚合物砂浆面层加固")),
    Option("other", Text("Another method", "其他加固方法")),
)
PRODUCTS = (
    Option("rope", Text("High-strength wire rope", "高强钢丝绳")),
    Option("ecc", Text("ECC dry mix", "高延性材料（ECC）干混料")),
    Option("frp", Text("Fibre composite", "纤维复合材")),
    Option("adhesive", Text("Structural adhesive", "结构胶粘剂")),
    Option("polymer-mortar", Text("Polymer mortar", "聚合物改性水泥砂浆")),
    Option("other", Text("Another material", "其他材料")),
)


def checks_for_method(method: str) -> list[Check]:
    return [check for check in all_checks().values() if method in check.methods] + _general_checks()


def checks_for_product(product: str) -> list[Check]:
    return [check for check in all_checks().values() if product in check.products] + _general_checks()


def _general_checks() -> list[Check]:
    return [check for check in all_checks().values() if not check.methods and not check.products]


def assumption_fields(checks: Iterable[Check], method: str | None = None) -> list[Field]:
    """What a design or a batch may state for these checks."""
    fields: dict[str, Field] = {}
    for check in checks:
        fixed = check.methods.get(method or "", {})
        for param in check.params:
            if param.assumption and param.name not in fixed:
                fields.setdefault(param.assumption, replace(param, name=param.assumption))
    return list(fields.values())


def stated_params(check: Check, assumptions: Typed, method: str | None = None) -> dict[str, object]:
    """Every parameter that is the subject's to state, blank ones too, so that nobody else fills them in."""
    stated = {param.name: assumptions.get(param.assumption) for param in check.params if param.assumption}
    return stated | dict(check.methods.get(method or "", {}))
