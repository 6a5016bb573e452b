"""Members and storeys as designed and as built, and the designer's re-check of a nonconformity."""

from collections.abc import Sequence

from marshmallow import Schema, fields, validate

from qa.checks.as_built import serving
from qa.checks.as_built.comparing import Comparison
from qa.checks.substrate.assumptions import objections_to, suitability_of
from qa.site import members
from qa.site.as_built import calculations, rechecks
from qa.site.as_built.calculations import DIRECTION, SOURCE, STOREY, WHY_WITHDRAWN
from qa.site.as_built.surveying import Compared
from qa.site.as_built.tables import Calculation
from qa.web.api import schemas
from qa.web.api.fields import Extended, declared, many, one_of, text, texts, user_name, values_of
from qa.web.api.routes import Body, blueprint, conflict, multipart, sent_files, sent_values
from qa.web.context import database, user

_KINDS = sorted({kind for method in schemas.METHODS for kind in serving.kinds_for(method)})


def _replaces() -> fields.Integer:
    seen = {"description": "The `number` of the revision that you saw; 0 for the first"}
    return fields.Integer(load_default=0, strict=True, validate=validate.Range(min=0), metadata=seen)


def _result(attribute: str) -> fields.Function:
    described = {"type": "object", "description": "As an inspection's `result`"}
    return fields.Function(lambda row: getattr(row, attribute).to_dict(), metadata=described)


class NewCalculationSchema(declared(SOURCE)):  # type: ignore[misc]
    kind = fields.String(required=True, metadata={"enum": _KINDS})
    params = values_of(_KINDS, "params", beside=[SOURCE], required=True)
    replaces = _replaces()


class NewStoreyIndexSchema(declared(STOREY, DIRECTION, SOURCE)):  # type: ignore[misc]
    params = values_of([serving.STOREY_INDEX], "params", beside=[STOREY, DIRECTION, SOURCE], required=True)
    segments = fields.List(fields.Dict(), required=True, metadata={"description": "The readings of `storey-index`"})
    replaces = _replaces()


class CalculationWithdrawalSchema(declared(WHY_WITHDRAWN)):  # type: ignore[misc]
    pass


class CalculationSchema(schemas.InProjectSchema):
    kind = fields.String()
    member_id = fields.Integer(allow_none=True)
    storey = fields.String(allow_none=True)
    direction = one_of(DIRECTION, allow_none=True)
    number = fields.Integer()
    drawing = fields.String()
    params = fields.Dict()
    segments = fields.List(fields.Dict())
    withdrawn_for = fields.String(allow_none=True)
    stated_by = user_name("stated_by")
    stated_at = fields.DateTime()


class AssumptionSchema(Schema):
    measure = fields.String(attribute="link.measure.name")
    label, label_zh = text("link.measure.label")
    unit = fields.String(attribute="link.measure.unit")
    params = fields.List(fields.String(), attribute="link.params", metadata={"description": "Those that it replaces"})
    segment = fields.Integer(allow_none=True, metadata={"description": "Its index in a storey's segments"})
    designed = fields.Float(attribute="assumed")
    measured = fields.Float(attribute="measurement.value", dump_default=None, allow_none=True)
    built = fields.Float(attribute="used")
    assumed = fields.Boolean(attribute="is_assumed", metadata={"description": "Nothing has measured it"})
    inspection_id = fields.Integer(attribute="measurement.inspection_id", dump_default=None, allow_none=True)
    break_even = fields.Float(allow_none=True, metadata={"description": "Null if any value passes, or none does"})


class ComparisonSchema(Schema):
    calculation = fields.Nested(CalculationSchema)
    verdict = fields.String(metadata={"description": "A pass only if it passes both as designed and as built"})
    assumptions = many(AssumptionSchema, "Those that a measurement can replace. All other parameters are assumed")
    designed_params = fields.Dict(attribute="inputs.params")
    built_params = fields.Dict(attribute="built_inputs.params")
    designed, built = _result("designed"), _result("built")


class ObjectionSchema(Schema):
    standard = fields.String(attribute="clause.standard.code.en")
    clause = fields.String(attribute="clause.number")
    breach = fields.Boolean(attribute="is_breach", metadata={"description": "If false, it is a warning"})
    text, text_zh = text("text")


class MemberAsBuiltSchema(Schema):
    suitability = _result("suitability")
    objections = many(ObjectionSchema, "Of the standards, to its method and its assumptions")
    kinds = fields.List(fields.String(), metadata={"description": "The capacity checks that serve its method"})
    comparisons = many(ComparisonSchema, "Its own, then its storey's")
    revisions = many(CalculationSchema)


class StoreyAsBuiltSchema(Schema):
    storey = fields.String()
    comparisons = many(ComparisonSchema)
    revisions = many(CalculationSchema)


class RecheckSchema(Schema):
    prepared = fields.Boolean()
    document = fields.String(attribute="recheck.document", dump_default=None, allow_none=True)
    note = fields.String(attribute="recheck.note", dump_default=None, allow_none=True)
    verdict = fields.String(metadata={"description": "A pass when its calculation sheet can be signed"})
    obstacles, obstacles_zh = texts("obstacles")
    lapse, lapse_zh = text("lapse", allow_none=True)
    members = many(schemas.MemberSummarySchema, "All that the failed inspection stands for")
    comparisons = many(ComparisonSchema)


@blueprint.get("/members/<id:member_id>/as-built")
@blueprint.response(200, MemberAsBuiltSchema)
def get_member_as_built(member_id: int) -> Extended:
    """The methods that a member allows, objections to its design, and its capacity as designed and as built"""
    member, _ = members.get_member(database(), user(), member_id)
    as_built = calculations.member_as_built(database(), user(), member_id)
    return Extended(
        as_built,
        suitability=suitability_of(member.method, as_built.assumptions),
        objections=objections_to(member.method, as_built.assumptions),
        kinds=serving.kinds_for(member.method),
        comparisons=_comparisons(as_built.compared),
    )


@blueprint.post("/members/<id:member_id>/calculations")
@blueprint.arguments(NewCalculationSchema)
@blueprint.response(201, CalculationSchema)
@conflict("Someone has revised it meanwhile")
def state_calculation(body: Body, member_id: int) -> Calculation:
    """State a member's capacity check

    Leave out what its assumptions state, such as the layer's thickness, and every `tested_…` parameter.
    """
    typed = body["params"] | {"drawing": body["drawing"]}
    return calculations.state_calculation(database(), user(), member_id, body["kind"], typed, body["replaces"])


@blueprint.post("/calculations/<id:calculation_id>/withdraw")
@blueprint.arguments(CalculationWithdrawalSchema)
@blueprint.response(201, CalculationSchema)
@conflict("It is not the last revision")
def withdraw_calculation(body: Body, calculation_id: int) -> Calculation:
    """Withdraw a member's or a storey's calculation, by a further revision"""
    return calculations.withdraw_calculation(database(), user(), calculation_id, body["reason"])


@blueprint.get("/projects/<id:project_id>/storeys")
@blueprint.response(200, StoreyAsBuiltSchema(many=True))
def list_storeys(project_id: int) -> list[Extended]:
    """Each storey, with its seismic index as designed and as built"""
    _, _, storeys = calculations.storeys_as_built(database(), user(), project_id)
    return [Extended(each, storey=name, comparisons=_comparisons(each.compared)) for name, (_, each) in storeys.items()]


@blueprint.post("/projects/<id:project_id>/storeys")
@blueprint.arguments(NewStoreyIndexSchema)
@blueprint.response(201, CalculationSchema)
@conflict("Someone has revised it meanwhile")
def state_storey_index(body: Body, project_id: int) -> Calculation:
    """State a storey's index in one direction

    A segment whose `wall` is a member's name takes that member's measurements.
    """
    typed = body["params"] | {name: body[name] for name in ("storey", "direction", "drawing")}
    return calculations.state_storey_index(database(), user(), project_id, typed, body["segments"], body["replaces"])


@blueprint.get("/nonconformities/<id:nonconformity_id>/recheck")
@blueprint.response(200, RecheckSchema)
def get_recheck(nonconformity_id: int) -> Extended:
    """A nonconformity's members as built, and what keeps its calculation sheet from being signed"""
    return _recheck(nonconformity_id)


@blueprint.post("/nonconformities/<id:nonconformity_id>/recheck")
@blueprint.response(200, RecheckSchema)
@conflict("It is closed already")
def prepare_recheck(nonconformity_id: int) -> Extended:
    """Prepare the designer's re-check

    The nonconformity stays open until the designer signs its record, a `calculation-sheet`.
    """
    rechecks.prepare_recheck(database(), user(), nonconformity_id)
    return _recheck(nonconformity_id)


@blueprint.post("/nonconformities/<id:nonconformity_id>/recheck/outside")
@multipart(*rechecks.OUTSIDE_FIELDS)
@blueprint.response(200, RecheckSchema)
@conflict("It is closed already")
def cite_calculation(nonconformity_id: int) -> Extended:
    """Prepare it from a calculation that the designer made elsewhere, with that as one PDF if wished"""
    rechecks.cite_calculation(database(), user(), nonconformity_id, sent_values(), sent_files())
    return _recheck(nonconformity_id)


def _recheck(nonconformity_id: int) -> Extended:
    assessment, _ = rechecks.view_recheck(database(), user(), nonconformity_id)
    return Extended(assessment, prepared=bool(assessment.recheck), comparisons=_comparisons(assessment.compared))


def _comparisons(compared: Sequence[Compared]) -> list[Extended]:
    return [
        Extended(each.comparison, calculation=each.calculation, assumptions=_assumptions(each.comparison))
        for each in compared
    ]


def _assumptions(comparison: Comparison) -> list[Extended]:
    return [
        Extended(line, is_assumed=line.measurement is None, break_even=comparison.break_even(index).value)
        for index, line in enumerate(comparison.lines)
    ]
