"""A large project's pages take as many queries as a small one's, and still lead to every row."""

import io
import re
from contextlib import closing

from openpyxl import load_workbook
from sqlalchemy import event

from qa.site.database import Database
from qa.site.registers import REGISTERS
from qa.web import create_app
from tests.site.works import PASSING, Works
from tests.support.copies import multiply
from tests.support.signing import prepared, signatories
from tests.support.site import on_sqlite
from tests.web.conftest import Visitor

COPIES = 130
BADGE = re.compile(r'"badge (\w+)">(?:(?!</span>).)*?((?:Accepted|Released)[^<]*)</span>', re.S)
LISTS = [f"/projects/1/{name}{query}" for name in REGISTERS for query in ("", "?q=e", "?q=地下")]
PAGES = [
    *(f"/projects/1{rest}" for rest in ("", "/tasks?group=failed", "/progress", "/records")),
    *LISTS,
    "/projects/1/inspections?verdict=fail",
    "/inspections/1",
]


def queries_by_page(visitor, database, works):
    """Each page as it is, and just after a reading."""

    def count(path):
        queries.clear()
        assert visitor.get(path).status_code == 200, path
        return len(queries)

    queries = []
    event.listen(database.engine, "before_cursor_execute", lambda *_: queries.append(1))
    for path in PAGES:
        count(path)
    settled = {path: count(path) for path in PAGES}
    works.site.add(1, thickness_mm=17)
    return settled, {path: count(path) for path in PAGES}


def links_on_all_pages(visitor, path, to):
    found = []
    while path:
        text = visitor.get(path).text
        found += re.findall(f'<a href="({to}[^"]+)"', text.partition("<h1>")[2])
        following = re.search('href="([^"]+)">(Next|Older)<', text)
        path = following and following[1].replace("&amp;", "&")
    return found


def test_queries_do_not_grow_and_nothing_is_left_out(site, database, database_url, visit):
    works, member = Works(site), site.member("ecc-overlay", layer_mm="15")
    failed = works.thin(lot_id=works.lot(members=[member], batches=[works.batch("ecc")]))
    works.instrument(valid_until="2026-01-02")
    prepared(site, "inspection-report", works.passed("flatness", {"places": 5}, member_id=works.member()))
    assert failed == 1
    few = queries_by_page(visit("supervisor"), database, works)

    multiply(database, COPIES)
    with closing(Database(database_url)) as large:  # as after a restart, since the copies are in no audit entry
        visitor = Visitor(create_app(large), large, "supervisor")
        assert queries_by_page(visitor, large, works) == few
        overview = visitor.get("/projects/1").text
        assert f'href="#failed"><strong>{COPIES}<' in overview and overview.count("<li") < 40
        reviewer = Visitor(create_app(large), large, signatories("inspection-report")[1])
        assert '<b class="count">99+<' in reviewer.get("/projects/1").text
        for path, to in (
            ("/projects/1/tasks?group=failed", "/nonconformities/"),
            ("/projects/1/progress?storey=", "/lots/"),
            ("/projects/1/inspections?verdict=fail", "/inspections/"),
            ("/projects/1/inspections?q=平整", "/inspections/"),
        ):
            links = links_on_all_pages(visitor, path, to)
            assert len(links) == len(set(links)) == COPIES, path


@on_sqlite
def test_no_list_shows_a_pass_that_is_now_in_doubt(works, visit):
    def statuses():
        paths = ("/projects/1/lots", "/projects/1/batches", f"/members/{member}")
        badges = [re.findall(BADGE, viewer.get(each).text) for each in paths]
        exported = load_workbook(io.BytesIO(viewer.get("/projects/1/batches.xlsx").data)).active["J2"].value
        return badges, exported

    viewer, member, batch = visit("viewer"), works.member(), works.release(works.tested_batch("ecc"))
    works.accept(works.complete(works.lot(members=[member], batches=[batch])))
    accepted, released = ("pass", "Accepted"), ("pass", "Released")
    assert statuses() == ([[accepted], [released], [accepted, released]], "Released")
    later = works.open("ecc-delivery", batch_id=batch)
    for values in PASSING["ecc-delivery"]:
        works.site.add(later, **values | {"cube_mpa": 10})
    accepted, released = ("fail", "Accepted, now in doubt"), ("fail", "Released, now in doubt")
    assert statuses() == ([[accepted], [released], [accepted, released]], "Released, now in doubt")
