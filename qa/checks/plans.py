"""Which checks a batch or a lot is due, how many, and how long after its sampling or its work."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from qa.checks import all_checks, sampling
from qa.checks.text import EMPTY, Text

CURING_DAYS = 28


@dataclass(frozen=True)
class Extent:
    area_m2: Fraction | None
    places: int | None
    members: int
    ropes: int


@dataclass(frozen=True)
class Planned:
    kind: str
    days: int = 0
    on: Literal["lot", "member", "batch"] = "lot"
    is_dominant: bool = True
    """主控项目, as against 一般项目."""
    is_concealed: bool = False
    """It must pass before the work is covered."""
    takes: tuple[str, ...] = ()
    """The parameters that the lot's extent states."""
    count: int = 1
    amount: Text = EMPTY


# In the order of the work. A check is in the plan of each method that it fits.
_LOT_CHECKS = (
    Planned("surface-preparation", is_concealed=True),
    Planned("anchor-head", is_concealed=True, takes=("ropes",)),
    Planned("anchorage", on="member", is_concealed=True),
    Planned("rope-tensioning", on="member", is_concealed=True),
    Planned("detailing"),
    Planned("layer-thickness", 7, takes=("places",)),
    Planned("cover", 7, takes=("places",)),
    Planned("bonded-area", 7, takes=("lot_area_m2",)),
    Planned("appearance", 7, takes=("surfaces",)),
    Planned("pull-off-site", CURING_DAYS, takes=("lot_area_m2", "storeys")),
    Planned("pull-off-lab", CURING_DAYS),
    Planned("concrete-cubes", CURING_DAYS),
    Planned("mortar-cubes", CURING_DAYS),
    Planned("rope-mortar", CURING_DAYS, on="batch"),
    Planned("site-conditions", 7, is_dominant=False),
    Planned("flatness", 7, is_dominant=False, takes=("places",)),
)
PRODUCTS_USED = {
    **dict.fromkeys(("ecc-overlay", "ecc-strip", "ecc-floor"), ("ecc",)),
    **dict.fromkeys(("prestressed-rope", "rope-wrap"), ("rope", "rope-mortar")),
    "frp": ("frp", "adhesive"),
    "rope-mesh": ("mesh-rope", "polymer-mortar"),
    "bonded-plate": ("adhesive",),
}
"""A lot of such a method must name a batch of each."""
_LEFT_IN_VIEW = ("tie-rod", "seismic-tie-rod", "angle-ring-beam", "roof-bracing", "column-bracing")

# By product: its test on delivery, and the days that its specimens cure.
_BATCH_CHECKS = {
    "rope": ("rope-tensile", 0),
    "ecc": ("ecc-delivery", CURING_DAYS),
    "concrete": ("concrete-cubes", CURING_DAYS),
    "mortar": ("mortar-cubes", CURING_DAYS),
    **{name: (name, CURING_DAYS) for name in ("polymer-mortar", "rope-mortar", "crack-repair")},
    **{name: (name, 7) for name in ("frp", "adhesive")},
    **{name: (name, 0) for name in ("mesh-rope", "synthetic-fibre", "anchor-bolt")},
}
SAMPLED_UNITS: Mapping[str, Mapping[str, Fraction]] = {
    "rope": {"m": Fraction(1)},
    "ecc": {"t": Fraction(1), "kg": Fraction(1, 1000)},
}
"""Where the quantity decides the number of tests: the units that it may be given in."""


def is_concealed(method: str) -> bool:
    return method not in _LEFT_IN_VIEW


def planned_for(method: str) -> list[Planned]:
    return [
        each
        for each in _LOT_CHECKS
        if method in all_checks()[each.kind].methods
        or (each.on == "batch" and each.kind in PRODUCTS_USED.get(method, ()))
    ]


def is_called_for(planned: Planned, assumptions: Mapping[str, object], method: str) -> bool:
    """`assumptions` are parsed. Detailing asks for a grade wherever the method has concrete or mortar to test."""
    if planned.kind == "cover" and method.startswith("ecc"):
        return bool(assumptions.get("layer_reinforced"))
    if planned.kind.endswith("-cubes"):
        return assumptions.get(planned.kind.replace("-cubes", "_grade_mpa")) is not None
    return True


def extent_params(planned: Planned, extent: Extent) -> dict[str, object]:
    stated = {"places": extent.places, "lot_area_m2": extent.area_m2, "surfaces": extent.members}
    stated |= {"ropes": extent.ropes or None, "storeys": 1}
    return {name: stated[name] for name in planned.takes}


def sized(planned: Planned, extent: Extent) -> Planned:
    """With how many inspections are due, and how much each takes."""
    area_m2, amount = extent.area_m2 or 0, Text("in full", "全数检查")
    if "places" in planned.takes:
        points = sampling.overlay_points(extent.places or 0)
        amount = Text(f"{points} points", f"{points} 处")
    elif planned.kind == "pull-off-site":
        amount = _groups(sampling.overlay_pull_offs(area_m2).groups, 3)
    elif planned.kind == "anchor-head":
        heads = sampling.anchor_heads(extent.ropes or 1).specimens
        amount = Text(f"{heads} static tests", f"静拉力试验 {heads} 根")
    elif planned.kind == "rope-mortar":
        return replace(planned, count=max(1, sampling.rope_mortar(area_m2).lots), amount=_groups(2, 3))
    elif planned.days == CURING_DAYS:
        amount = _groups(1, 5 if planned.kind == "pull-off-lab" else 3)
    return replace(planned, amount=amount)


def batch_plan(product: str, quantity: Fraction, unit: str) -> list[Planned]:
    if product not in _BATCH_CHECKS:
        return []
    planned = Planned(*_BATCH_CHECKS[product], on="batch")
    if product == "rope":
        return [replace(planned, count=sampling.rope(quantity).lots, amount=Text("10 specimens", "10 根试样"))]
    if product == "ecc":
        lots = sampling.ecc_dry_mix(quantity * SAMPLED_UNITS[product][unit]).lots
        return [replace(planned, count=lots, amount=_groups(3, 3))]
    return [planned]


def _groups(groups: int, size: int) -> Text:
    return Text(f"{groups} × {size} specimens", f"{groups} 组，每组 {size} 个")
