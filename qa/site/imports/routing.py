"""From a file's word for a batch or a member to the inspection that takes its rows. A doubtful one is asked for."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.fields import Values, parse_stored, parse_values
from qa.checks.result import Verdict
from qa.checks.text import Text, identity, listed, quoted
from qa.site.accounts import User
from qa.site.batches import Batch
from qa.site.imports.order import KEYS, NEW, SKIP, Order
from qa.site.inspections.opening import new_inspection
from qa.site.inspections.subjects import Subject
from qa.site.inspections.tables import WITH_SUBJECT, Inspection
from qa.site.lots.planning import PlanLine, plan_of
from qa.site.lots.tables import Lot
from qa.site.members import Member
from qa.site.projects import Project
from qa.site.standing import WITH_CONTENTS

_MOST_OFFERED = 100


@dataclass
class Route:
    key: str
    subject: Subject | None = None
    candidates: Sequence[Inspection] = ()
    """The subject's inspections of this check."""
    inspection: Inspection | None = None
    """None where one is to be opened."""
    problem: InputError | None = None
    opened_on: Subject | None = None
    """What a new one would be made on: for a member in an open lot, its line of that lot's plan."""
    is_assigned: bool = False
    """The user said what the key means."""


class Router:
    def __init__(self, session: Session, user: User, project_id: int, check: Check, by: str, order: Order) -> None:
        self.session, self.user, self.check, self.by, self.order = session, user, check, by, order
        self.project = session.get_one(Project, project_id)
        chosen = WITH_SUBJECT.where(Inspection.project_id == project_id, Inspection.kind == check.kind)
        self._inspections = {each.reference: each for each in session.scalars(chosen.order_by(Inspection.id))}
        self._made_on: dict[str, list[Inspection]] = defaultdict(list)
        self._lines: dict[int, list[tuple[Lot, PlanLine]]] = defaultdict(list)
        self.subjects = self._batches() if by == "batch" else self._members()
        self._named: dict[str, list[str]] = defaultdict(list)
        for target, subject in self.subjects.items():
            if self._made_on[target] or self._fits(subject):
                self._named[identity(name_of(subject))].append(target)

    def _fits(self, subject: Subject) -> bool:
        check = self.check
        if subject.batch and subject.batch.product in check.products:
            return True
        return bool(subject.member and subject.member.method in check.methods) or not (check.methods or check.products)

    def _batches(self) -> dict[str, Subject]:
        for inspection in self._inspections.values():
            self._made_on[f"batch:{inspection.batch_id}"].append(inspection)
        batches = self.session.scalars(select(Batch).filter_by(project_id=self.project.id).order_by(Batch.id))
        return {f"batch:{batch.id}": Subject(self.project, batch=batch) for batch in batches}

    def _members(self) -> dict[str, Subject]:
        """In a lot, members that share their limits may share one inspection."""
        for lot in self.session.scalars(select(Lot).filter_by(project_id=self.project.id).options(*WITH_CONTENTS)):
            for line in plan_of(lot):
                for member in line.members if line.planned.kind == self.check.kind else ():
                    self._lines[member.id].append((lot, line))
        for inspection in self._inspections.values():
            lines = [line for lot, line in self._lines[inspection.member_id or 0] if lot.id == inspection.lot_id]
            for member_id in [member.id for member in lines[0].members] if lines else [inspection.member_id or 0]:
                self._made_on[f"member:{member_id}"].append(inspection)
        members = self.session.scalars(select(Member).filter_by(project_id=self.project.id).order_by(Member.id))
        return {f"member:{member.id}": Subject(self.project, member) for member in members}

    def route(self, key: str) -> Route:
        """One that is left out has neither subject, inspection nor problem."""
        route, chosen = Route(key), self.order.targets.get(key)
        if chosen == SKIP:
            return route
        chosen, matches = chosen if key else None, self._matches(key)
        found = [chosen] if chosen in self.subjects and (not matches or chosen in matches) else matches
        if len(found) == 1:
            route.subject, route.candidates = self.subjects[found[0]], self._made_on[found[0]]
            route.opened_on = self._in_its_lot(route.subject)
        picked = self._inspections.get(chosen or "")
        route.is_assigned = not matches and bool(picked or found)
        if picked and (not found or any(picked in self._made_on[each] for each in found)):
            route.inspection = picked
        elif chosen not in (None, NEW, *found):
            problem = Text("the rows of {key} cannot go to {target}", "{key}的数据不能导入{target}")
            route.problem = InputError(problem.format(key=quoted(key), target=quoted(chosen)))
        elif route.subject is None:
            route.problem = self._unknown(key, len(found))
        elif chosen != NEW:
            self._find_waiting(route)
        return route

    def _matches(self, key: str) -> list[str]:
        alike = self._named.get(identity(key), []) if key else []
        return [target for target in alike if name_of(self.subjects[target]) == key] or alike

    def likely_subjects(self, key: str) -> list[str]:
        """To choose from, for a word that names none or several: first those whose name holds it."""
        word, chosen = identity(key), self.order.targets.get(key)
        named = sorted(self._named.items(), key=lambda each: word not in each[0] and each[0] not in word)
        targets = [target for _, alike in named for target in alike][:_MOST_OFFERED]
        return list(dict.fromkeys([chosen, *targets])) if chosen and chosen in self.subjects else targets

    def _in_its_lot(self, subject: Subject) -> Subject:
        for lot, line in self._lines[subject.member.id] if subject.member else ():
            if lot.decision is None:
                return Subject(self.project, line.members[0], lot=lot)
        return subject

    def _unknown(self, key: str, n_found: int) -> InputError:
        problem = Text(
            "{key} is no {what} of this project that the check applies to; choose one, or leave its rows out",
            "本工程中没有适用该检验的{what}{key}；请指定，或不导入这些行",
        )
        if n_found:
            problem = Text("{key} could be more than one {what}; choose one", "{key}对应多个{what}，请指定一个")
        if not key:
            problem = Text(
                "these rows name no {what}; fill it in, or leave them out",
                "这些行未填写{what}；请在文件中补填，或不导入",
            )
        label = KEYS[self.by].label
        return InputError(problem.format(key=quoted(key), what=Text(label.en.lower(), label.zh)))

    def _find_waiting(self, route: Route) -> None:
        """A finished inspection is never added to unasked, nor is a lot's test of a batch."""
        waiting = [
            each
            for each in route.candidates
            if not (each.is_frozen or (each.batch_id and each.lot_id))
            and (each.verdict == Verdict.INCOMPLETE or each.awaits_doubled_retest)
        ]
        if len(waiting) > 1:
            problem = Text(
                "several inspections of {key} await readings: {found}; choose one",
                "{key}有多项检验在等待读数：{found}；请指定一项",
            )
            references = listed(each.reference for each in waiting)
            route.problem = InputError(problem.format(key=quoted(route.key), found=references))
        elif waiting:
            route.inspection = waiting[0]

    def params_of(self, key: str) -> Values | None:
        """Enough to read its rows by. What a new inspection lacks is asked for later."""
        route = self.route(key)
        if known := route.inspection or (route.candidates[-1] if route.problem and route.candidates else None):
            return parse_stored(self.check.params, known.params)
        if route.opened_on is None:
            return None
        typed = {**self.order.params, **route.opened_on.stated_params(self.check)}
        leading = [param for param in self.check.params if param.name == self.check.leading]
        parse_values(leading, {param.name: typed.get(param.name) for param in leading})
        return parse_stored(self.check.params, typed)

    def new_inspection(self, subject: Subject) -> Inspection:
        """Not yet stored. What a lot's extent states is typed only for the members outside a lot."""
        order, stated = self.order, subject.stated_params(self.check)
        sized = {param.name for param in self.check.params if subject.lot and not param.assumption} & stated.keys()
        params = {name: value for name, value in order.params.items() if name not in sized}
        links = {f"{name}_id": row.id for name in ("member", "batch", "lot") if (row := getattr(subject, name))}
        links["instrument_id"] = order.instrument_id
        return new_inspection(self.session, self.user, self.project.id, self.check.kind, params, order.details, **links)


def name_of(subject: Subject) -> str:
    return subject.batch.number if subject.batch else subject.member.name if subject.member else ""


def check_subject(session: Session, inspection: Inspection, named: Mapping[str, Sequence[str]]) -> list[Text]:
    """A file for one inspection must not hold another batch's or member's rows. Returns cautions."""
    if inspection.batch:
        by, own, column = "batch", [inspection.batch.number], Batch.number
    elif inspection.member:
        members = inspection.lot.members if inspection.lot and inspection.covers_lot else [inspection.member]
        by, own, column = "member", [member.name for member in members], Member.name
    else:
        return []
    names, own_identities = [name for name in named.get(by, ()) if name], set(map(identity, own))
    strangers = [name for name in names if identity(name) not in own_identities]
    if not strangers:
        return []
    known = set(map(identity, session.scalars(select(column).filter_by(project_id=inspection.project_id))))
    parts = {"names": listed(map(quoted, strangers)), "own": listed(map(quoted, own), most=3)}
    is_mixed = by == "batch" and len(strangers) < len(names)
    if is_mixed or not known.isdisjoint(map(identity, strangers)):
        problem = Text(
            "the file has rows of {names}, but this inspection is of {own}. "
            "Import it for the whole project, which gives each its own rows",
            "文件中有{names}的数据，而本检验的对象是{own}。请在工程的“导入”页按批号或构件导入",
        )
        raise InputError(problem.format(**parts))
    caution = Text(
        "The file names {names}, and this inspection is of {own}", "文件中写的是{names}，而本检验的对象是{own}"
    )
    return [caution.format(**parts)]
