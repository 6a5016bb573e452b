"""The demo's two thin walls: one from its failure to acceptance, and one that is not adequate."""

from playwright.sync_api import expect

from qa.cli.demo.school import School
from tests.support.browsing import confirm, log_in, tab, tap
from tests.support.site import on_sqlite


def open_failure(page, wall):
    tab(page, "不合格台账")
    tap(page, wall)


@on_sqlite
def test_a_thin_wall_from_its_failure_to_acceptance(page, site, address):
    page.goto(address)
    school = School(site.database, site.users, site.project)
    school.thin_walls(school.set_up())
    verdict, wall = page.locator("#verdict"), page.locator(".comparison").first

    log_in(page, "inspector")
    open_failure(page, "Q-205")
    tap(page, "按实测值复核")
    expect(page.locator("#recheck")).to_contain_text("按实测值复核不满足要求")
    expect(wall).to_contain_text("1.075")  # 195 kN on 90 + 0.49 × 1.85 × 24 × 4.2

    open_failure(page, "Q-204")
    tap(page, "面层厚度")
    expect(verdict.locator("strong")).to_have_text("不合格")
    failed = page.url
    tap(page, "按实测值复核")
    expect(wall.locator(".side")).to_contain_text(["0.842", "0.948"])
    expect(wall.locator(".lowered").first.locator("td")).to_contain_text(
        ["最小厚度", "15 mm", "12 mm", "12 mm", "P1-", "10.8 mm"]
    )
    assert page.locator("html").evaluate("page => page.scrollWidth") <= 820
    tap(page, "编制")
    confirm(page, "签署并提交")
    sheet = page.url

    log_in(page, "supervisor")
    page.goto(sheet)
    confirm(page, "确认签署")
    tab(page, "检验批")
    tap(page, "Q-204")
    lot = page.url
    expect(verdict).to_contain_text("NC-001 未关闭")

    log_in(page, "designer")
    page.goto(sheet)
    confirm(page, "确认签署")

    log_in(page, "supervisor")
    page.goto(lot)
    expect(verdict).to_contain_text("由监理作出结论")
    tap(page, "同意验收")
    expect(verdict.locator("strong")).to_have_text("验收合格")
    page.goto(failed)
    expect(verdict.locator("strong")).to_have_text("不合格")
