"""Odd values in every place of every well-formed request, one at a time, never break the server."""

import re
from collections import Counter
from zlib import crc32

import pytest

from qa.checks.errors import InputError
from qa.site.inspections.voiding import decide_void, void_reading
from qa.site.tablets.receiving import receive_void
from tests.inputs import oddities, sendings
from tests.inputs.languages import foreign_words, untranslated
from tests.inputs.shown import shown_in
from tests.support.site import on_sqlite

_REFUSED = {"api.approve_covering": [409], "api.accept_lot": [409], "POST signature.show import": [422]}
"""The lot is not ready, and the file is no key. Each has read its request by then."""
_NO_FORM_SHOWN = {"auth.setup", "lots.approve_covering"}
_QUOTED = re.compile("“[^”]*”|可选：.*")
"""What was typed, and what could be."""


def _all_sendings(copy, crawl):
    owner = copy.visitor.get("/tablet/session").json["owner"]
    forms = {f"POST {name}": each for name, each in sendings.form_sendings(crawl, copy.ids).items()}
    found = sendings.api_sendings(copy.app, copy.ids) | sendings.tablet_sendings(copy.ids, owner)
    return found | forms | sendings.page_sendings(copy.app, crawl)


@on_sqlite
def test_the_requests_are_well_formed_and_leave_no_route_out(copy, crawled, is_thorough):
    """Or an odd value would be refused for its neighbour's fault. The short run sends only the forms."""
    writing = {name: each for name, each in _all_sendings(copy, crawled("zh")).items() if each.method != "GET"}
    routes = {each.endpoint for each in copy.app.url_map.iter_rules() if each.methods - {"GET", "HEAD", "OPTIONS"}}
    assert routes - {name.removeprefix("POST ").split()[0] for name in writing} == _NO_FORM_SHOWN

    copy.visitor.client.environ_base["HTTP_ACCEPT_LANGUAGE"], english = "zh", {}
    for name, sending in writing.items():
        if is_thorough or not name.startswith("api."):
            reply = sending.send(copy.visitor)
            assert reply.status_code in _REFUSED.get(name, (200, 201, 202, 302)), name
            if reply.is_json:
                outcomes = reply.json.get("outcomes", ()) if isinstance(reply.json, dict) else ()
                assert all(each.get("status", "stored") == "stored" for each in outcomes), name
            else:  # what each action leaves behind is a page that no crawl sees
                [shown] = shown_in(name, (_followed(copy, reply) if reply.location else reply).data)
                english |= untranslated(shown, "zh", copy.marks)
            copy.rewind()
    assert {word: where for word, where in english.items() if word not in sendings.TABLE} == {}


def _followed(copy, reply):
    return copy.visitor.client.get(reply.location, follow_redirects=True)


def _values_for(place, is_text, is_sqlite, is_thorough):
    """The databases share the values, and PostgreSQL takes those that it alone refuses."""
    values = oddities.TEXTS + (() if is_text else oddities.IN_JSON)
    lot = crc32(place.encode())
    shared = values[(lot + is_sqlite) % 2 :: 2]
    if is_thorough:
        return shared if is_sqlite else (*oddities.BEYOND_POSTGRESQL, *shared)
    if lot % 8 != is_sqlite:
        return ()
    return [shared[lot // 16 % len(shared)] if is_sqlite else oddities.UNSTORABLE]


def test_odd_values_are_taken_or_refused_in_chinese_on_either_database(copy, crawled, is_thorough, caplog):
    """The short run tries one value in a quarter of the places."""
    routes, faults, statuses = copy.app.url_map.bind("localhost"), [], Counter()
    copy.visitor.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh"
    for name, sending in _all_sendings(copy, crawled("zh")).items():
        for place, is_text, put in oddities.places_in(sending, routes):
            for odd in _values_for(name + place, is_text, copy.database.is_sqlite, is_thorough):
                reply = sent = put(odd).send(copy.visitor)
                statuses[sent.status_code] += 1
                if sent.location and sending.method != "GET":  # to see what was stored
                    reply = _followed(copy, sent)
                english = _lacks_chinese(reply, odd, copy.marks) if reply.status_code >= 400 else []
                if reply.status_code >= 500 or english:
                    faults.append(f"{name}, {place} = {ascii(odd)[:20]}: {reply.status_code} {english}")
                if sending.method != "GET" and (sent.status_code < 400 or sending.has_password):
                    copy.rewind()
    assert not faults, "\n".join(faults)
    assert [each.getMessage() for each in caplog.records if each.levelname == "ERROR"] == []  # in an import's thread
    assert statuses[401] + statuses[403] + statuses[429] < statuses.total() / 50
    assert statuses[422] > statuses.total() / 3


def _lacks_chinese(reply, odd, marks):
    """The API's messages may name its fields."""
    if reply.is_json:
        return [] if foreign_words(reply.json["message"], "en") else [reply.json["message"][:80]]
    texts = [_QUOTED.sub("", marks.removed_from(text)) for shown in shown_in("", reply.data) for text in shown.words]
    return [word for text in texts for word in foreign_words(text, "zh") if word not in str(odd)]


@pytest.mark.parametrize("reason", [oddities.UNSTORABLE, "\x00"], ids=["surrogate", "nul"])
def test_a_tablets_odd_reason_refuses_only_its_own_entry(site, reason):
    [reading] = site.cores(inspection := site.open(), 17)
    with pytest.raises(InputError, match="control character"):
        receive_void(site.database, site.manager, inspection, reading, reason)


@on_sqlite
def test_a_refused_void_is_not_asked_again_however_its_reason_was_spaced(site):
    [reading] = site.cores(inspection := site.open(), 9)
    asking = (site.database, site.users["inspector"], inspection, reading, " a  typo")
    request = void_reading(*asking)
    decide_void(site.database, site.users["supervisor"], request.id, approve=False, note="It was thin")
    receive_void(*asking)
    assert site.row_counts()["void_requests"] == 1
