"""Drawing a lot's sample locations at random."""

import random
import secrets
from collections.abc import Sequence

from sqlalchemy import select

from qa.checks import sampling
from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.site.access import Permission, load_to_change
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.lots.forming import refuse_decided
from qa.site.lots.planning import PlanLine, plan_of
from qa.site.lots.tables import Draw, Lot
from qa.site.tables import JsonObject


def points_due(lot: Lot, line: PlanLine) -> int:
    """0 for a check that is not made at sampled points."""
    if line.planned.kind == "pull-off-site":
        return sampling.overlay_pull_offs(lot.area_m2 or 0).specimens
    return sampling.overlay_points(lot.places or 0) if "places" in line.planned.takes else 0


def locations(seed: str, member_names: Sequence[str], count: int) -> list[JsonObject]:
    """Spread evenly over the members. Each is a share of the member's length and height, clear of its edges."""
    rng = random.Random(seed)
    order = rng.sample(list(member_names), len(member_names))
    points = [(order[index % len(order)], rng.randrange(5, 96), rng.randrange(5, 96)) for index in range(count)]
    return [{"member": name, "along_pct": along, "up_pct": up} for name, along, up in sorted(points)]


def draw_locations(database: Database, user: User, lot_id: int, kind: str) -> Draw:
    """Drawn points stay, so nobody can draw until it suits them. A changed lot draws what it lacks."""
    with action(database, "lot.draw", user.id) as act:
        lot = load_to_change(act, user, Lot, lot_id, Permission.WITNESS)
        refuse_decided(lot)
        lines = [line for line in plan_of(lot) if line.planned.kind == kind and points_due(lot, line)]
        if not lines:
            raise InputError(
                Text("this lot samples no points for that check", "本检验批的该项目不需要抽取测点"), "kind"
            )
        draw = act.session.scalar(select(Draw).filter_by(lot_id=lot_id, kind=kind).order_by(Draw.id.desc()).limit(1))
        seed, earlier, drawn = secrets.token_hex(8), draw.locations if draw else [], []
        for number, line in enumerate(lines):
            names = [member.name for member in line.members]
            kept = [point for point in earlier if point["member"] in names]
            drawn += kept + locations(f"{seed}/{number}", names, points_due(lot, line) - len(kept))
        if draw is None or any(point not in earlier for point in drawn):
            draw = Draw(
                project_id=lot.project_id, lot_id=lot_id, kind=kind, seed=seed, locations=drawn, drawn_by_id=user.id
            )
            act.session.add(draw)
    return draw
