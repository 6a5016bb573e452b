"""schemathesis on the OpenAPI description finds no 5xx."""

from collections import Counter
from zlib import crc32

from hypothesis import HealthCheck, Phase, given, seed, settings

from tests.inputs import sendings

_EXAMPLES, _THOROUGH_EXAMPLES = 3, 25
_REAL = ("password", "version", "replaces", "seen", "member_ids", "batch_ids", "inspection_id", "instrument_id")
"""In a body: what cannot be guessed, and is taken from the route's well-formed request every other time."""


def test_generated_requests_meet_no_fault_on_either_database(copy, is_thorough):
    """The short run gives each operation that takes input one database, and either valid or invalid data."""
    import schemathesis  # a second, which other runs need not spend

    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", copy.app)
    schema.config.generation.update(with_security_parameters=False)  # or it would spoil the token
    well_formed, statuses, faults = sendings.api_sendings(copy.app, copy.ids), Counter(), []
    for rule, method, _ in sendings.api_routes(copy.app, schema.raw_schema["paths"]):
        operation, real = schema[sendings.described_path(rule)][method], well_formed[rule.endpoint]
        ids, lot = sendings.arguments_of(rule.endpoint, copy.ids), crc32(rule.endpoint.encode())
        in_path = {name: ids[name] if isinstance(ids[name], int) else str(ids[name]) for name in rule.arguments}
        modes = list(schemathesis.GenerationMode) if operation.body or operation.query else []
        if any(each.media_type == "application/octet-stream" for each in operation.body):  # no bytes break its schema
            modes = [schemathesis.GenerationMode.POSITIVE]
        if not is_thorough:
            modes = modes[lot // 2 % 2 :][:1] if lot % 2 == copy.database.is_sqlite else []
        cases = []
        for mode in modes:
            strategy = operation.as_strategy(generation_mode=mode, path_parameters=in_path)
            cases += _drawn(strategy, _THOROUGH_EXAMPLES if is_thorough else _EXAMPLES)
        for number, case in enumerate(cases):
            case.path_parameters = in_path
            if number % 2 == 0 and isinstance(case.body, dict) and real.json:
                case.body |= {name: real.json[name] for name in _REAL if name in real.json}
        if is_thorough:  # and with ids of its own making
            cases += _drawn(operation.as_strategy(), _EXAMPLES)
        for case in cases:
            reply = case.call(headers=copy.visitor.bearer)
            statuses[reply.status_code if case.path_parameters == in_path else "elsewhere"] += 1
            if reply.status_code >= 500:
                faults.append(ascii((rule.endpoint, case.path_parameters, case.query, case.body))[:500])
            if method != "GET" and (reply.status_code < 400 or real.has_password):
                copy.rewind()
    assert not faults, "\n".join(faults)
    assert statuses[401] + statuses[403] + statuses[404] < statuses.total() / 20
    assert statuses[200] + statuses[201] > statuses.total() / 10


def _drawn(strategy, examples):
    cases = []

    @seed(9)
    @settings(max_examples=examples, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
    @given(strategy)
    def draw(case):
        cases.append(case)

    draw()
    return cases
