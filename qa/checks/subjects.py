"""What inspections are made on: members, by their strengthening method, and batches, by their product."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from qa.checks import all_checks, checklists, get_check, plans
from qa.checks.capacity.calculation import Calculation
from qa.checks.checklists import design
from qa.checks.db32_ecc.layer_thickness import DESIGN_THICKNESS
from qa.checks.declaration import Check, Typed
from qa.checks.fields import Field, Option
from qa.checks.substrate import suitability
from qa.checks.text import Text

METHODS = (*checklists.METHODS, Option("other", Text("Another method", "其他加固方法")))
PRODUCTS = (
    Option("rope", Text("High-strength wire rope", "高强钢丝绳")),
    Option("ecc", Text("ECC dry mix", "高延性材料（ECC）干混料")),
    Option("frp", Text("Fibre composite", "纤维复合材")),
    Option("adhesive", Text("Structural adhesive", "结构胶粘剂")),
    Option("polymer-mortar", Text("Polymer mortar", "聚合物改性水泥砂浆")),
    Option("rope-mortar", Text("Mortar over ropes", "钢丝绳防护砂浆")),
    Option("mesh-rope", Text("Rope for meshes", "网片用钢丝绳")),
    Option("concrete", Text("Concrete", "混凝土")),
    Option("mortar", Text("Cement or masonry mortar", "水泥砂浆、砌筑砂浆")),
    Option("crack-repair", Text("Crack repair material", "裂缝修补材料")),
    Option("synthetic-fibre", Text("Synthetic fibre", "合成纤维")),
    Option("anchor-bolt", Text("Anchor bolts", "锚栓")),
    Option("other", Text("Another material", "其他材料")),
)
_MATERIAL_CLASSES = ("ecc_type", "rope_mortar_grade", "frp_product")
_LAYER = replace(DESIGN_THICKNESS, name="layer_mm")
_TWO_SIDED = next(each for each in design.PARAMS if each.name == "two_sided")
# What a method's capacity checks need of its design, although none of its inspections does.
_FOR_CALCULATIONS: dict[str, tuple[Field, ...]] = {
    **dict.fromkeys(("concrete-layer", "seismic-mortar-layer", "concrete-panel"), (_LAYER, _TWO_SIDED)),
    "rope-mesh": (_TWO_SIDED,),
}


def checks_for_method(method: str) -> list[Check]:
    return [check for check in all_checks().values() if method in check.methods] + _general_checks()


def checks_for_product(product: str) -> list[Check]:
    return [check for check in all_checks().values() if product in check.products] + _general_checks()


def _general_checks() -> list[Check]:
    inspected = (check for check in all_checks().values() if not isinstance(check, Calculation))
    return [check for check in inspected if not check.methods and not check.products]


def assumption_fields(checks: Iterable[Check], method: str | None = None) -> list[Field]:
    """What a design or a batch may state for these checks."""
    fields: dict[str, Field] = {}
    for check in checks:
        fixed = check.methods.get(method or "", {})
        for param in check.params_for(fixed):
            if param.assumption and param.name not in fixed:
                fields.setdefault(param.assumption, replace(param, name=param.assumption))
    return list(fields.values())


def design_fields(method: str) -> list[Field]:
    """What its checks take, the class of each material, which a lot's batches must then match, and its substrate."""
    fields = {each.name: each for each in assumption_fields(checks_for_method(method), method)}
    for product in plans.PRODUCTS_USED.get(method, ()):
        stated = assumption_fields(checks_for_product(product))
        fields |= {each.name: each for each in stated if each.name in _MATERIAL_CLASSES}
    fields |= {each.name: each for each in _FOR_CALCULATIONS.get(method, ()) if each.name not in fields}
    for each in suitability.fields_for(method):
        fields.setdefault(each.assumption or "", replace(each, name=each.assumption or ""))
    return [replace(each, required=False) for each in fields.values()]


def stated_params(check: Check, assumptions: Typed, *, method: str = "", product: str = "") -> dict[str, object]:
    """Every parameter that is the subject's to state, blank ones too, so that nobody else fills them in.

    A subject's form does not ask for what an unfitting check needs, so there it states only what it happens to hold.
    """
    fixed, fits = check.methods.get(method, {}), method in check.methods or product in check.products
    return {
        name: assumptions.get(assumption)
        for name, assumption in _assumed_params(check.kind, method)
        if fits or assumption in assumptions
    } | dict(fixed)


@cache
def _assumed_params(kind: str, method: str) -> tuple[tuple[str, str], ...]:
    """Each with its assumption. Narrowing a checklist is slow, and every lot's plan asks for each member."""
    check = get_check(kind)
    params = check.params_for(check.methods.get(method, {}))
    return tuple((each.name, each.assumption) for each in params if each.assumption)
