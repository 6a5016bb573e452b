import html
import re
from datetime import date, timedelta
from fractions import Fraction

from sqlalchemy import event, update

from qa.checks.result import Verdict
from qa.site import projects, trends
from qa.site.inspections.opening import open_inspection
from qa.site.inspections.tables import Inspection

MEAN = "characteristic-value:mean:MPa:Strength"


def inspect(site, batch_id, day, mean, *, spread=(-1, 0, 1, 0, 0), required="30", about="Strength"):
    params = {"confidence": "0.75", "required": required, "property": about, "unit": "MPa"}
    details = {"tested_on": str(date(2026, 4, 1) + timedelta(day))}
    opened = open_inspection(
        site.database, site.manager, site.project.id, "characteristic-value", params, details, batch_id=batch_id
    )
    for step in spread:
        site.add(opened.id, value=str(mean + step))
    return opened.id


def view(site, **choices):
    return trends.view_trend(site.database, site.users["viewer"], site.project.id, **{"quantity": MEAN} | choices)


def test_the_chart_runs_by_test_date_and_explains_its_signals(site, visit):
    batch = site.rope_batch()
    means = (50, 52, 49, 51, 50, 48, 51, 49, 50, 61)
    ids = [inspect(site, batch, day, mean) for day, mean in reversed(list(enumerate(means)))]
    chart = view(site).chart
    assert tuple(point.value for point in chart.points) == means
    assert [level.value for level in chart.levels] == [Fraction(each) for each in ("51.1", "43.12", "59.08")]
    assert not any(level.is_limit for level in chart.levels)

    viewer = visit("viewer")
    page = viewer.get(f"/projects/{site.project.id}/trends?quantity={MEAN}").text
    assert "Above the upper control limit</b>: point 10" in page and "accept nothing" in page
    assert all(f'href="/inspections/{each}"' in page for each in ids)
    svg = viewer.get(html.unescape(re.search(r'src="([^"]+chart.svg[^"]+)"', page)[1]))
    assert svg.mimetype == "image/svg+xml" and "▲10" in svg.text and "UCL 59.08" in svg.text


def test_no_failure_hides(site, visit):
    ours, theirs = site.rope_batch(maker="A"), site.rope_batch(maker="B", number="B-2")
    inspect(site, ours, 0, 50)
    inspect(site, ours, 1, 54, required="60")
    inspect(site, ours, 2, 90, required="")
    other = inspect(site, theirs, 3, 20, about="Modulus")
    trend = view(site)
    assert [point.mark for point in trend.chart.points] == ["good", "bad", "unused"]
    assert (trend.control.centre, trend.control.limits) == (52, None)
    assert [each.inspection.id for each in trend.unplotted] == [other]
    assert [(m.maker, m.n, m.mean, m.deviation, m.least, m.verdicts[Verdict.FAIL]) for m in trend.by_maker] == [
        ("A", 2, "52.00", "2.828", "50.00", 1),
        ("B", 0, None, None, None, 1),
    ]
    page = visit("viewer").get(f"/projects/{site.project.id}/trends?quantity={MEAN}").text
    assert page.count('class="badge fail"') == 2 and "need 8 values; so far: 2" in page
    assert [each.inspection.id for each in view(site, maker="B").tested] == [other]


def test_a_pass_on_hold_is_no_pass(site):
    held = inspect(site, site.rope_batch(), 0, 50)
    with site.database.writer.begin() as connection:
        connection.execute(update(Inspection).filter_by(id=held).values(hold={"en": "overdue", "zh": "超期"}))
    assert [point.tested.verdict for point in view(site).points] == [Verdict.INCOMPLETE]


def test_counts_and_factors_are_not_offered(site):
    inspect(site, site.rope_batch(), 0, 50)
    assert [each.key.split(":")[1] for each in view(site).quantities] == ["mean", "sd", "characteristic"]


def test_the_lowest_group_stands_for_its_inspection(site):
    inspection = site.open("pull-off-lab", {"required_mpa": "2.5"}, batch_id=site.rope_batch())
    for group, load_n in (("1", "4800"), ("2", "4400")):
        for _ in range(5):
            site.add(inspection, group=group, load_n=load_n, area_mm2="1600", failure="substrate")
    assert [point.figure.value for point in view(site).points] == [Fraction("2.75")]


def test_the_work_is_bounded(site, monkeypatch):
    monkeypatch.setattr(trends, "MOST_INSPECTIONS", 4)
    queries, counts = [], []
    event.listen(site.database.engine, "before_cursor_execute", lambda *arguments: queries.append(arguments[2]))
    for day in range(6):
        inspect(site, site.rope_batch(number=f"B-{day}"), day, 50 + day)
        queries.clear()
        trend = view(site)
        counts.append(len(queries))
    assert len(set(counts)) == 1 and counts[0] > 0
    assert trend.is_cut_short and [point.figure.value for point in trend.points] == [52, 53, 54, 55]


def test_with_nothing_to_draw(site, visit):
    viewer, path = visit("viewer"), f"/projects/{site.project.id}/trends"
    assert "No batch has been inspected" in viewer.get(path).text
    site.open("rope-tensile", {}, batch_id=site.rope_batch())
    page = viewer.get(f"{path}?product=cheese&maker=%00&quantity=x").text
    assert "no measured value yet" in page and 'class="badge incomplete"' in page
    assert viewer.get(f"{path}/chart.svg").status_code == 404


def test_another_project_shows_none_of_it(site, visit):
    inspect(site, site.rope_batch(), 0, 50)
    outsider = site.users["outsider"]
    other = projects.create_project(site.database, outsider, {"code": "P2", "name": "Other"})
    assert trends.view_trend(site.database, outsider, other.id) is None
    assert visit("outsider").get(f"/projects/{site.project.id}/trends/chart.svg").status_code == 404
