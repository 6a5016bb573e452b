"""Accounts: who may add, reset and disable them, their tokens, and the limits on guessing passwords."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import timedelta

import pytest
from click.testing import CliRunner
from sqlalchemy import select

from qa import InputError
from qa.cli import siteqa
from qa.site import accounts, login_limits, people, projects
from qa.site.audit import AuditEntry
from qa.site.database import Database
from qa.site.errors import ForbiddenError
from qa.site.login_limits import PER_NAME, WINDOW, TooManyAttemptsError
from qa.site.tables import now
from qa.web import create_app
from qa.web.auth import client_address
from tests.support.site import PASSWORD

TEAM = "/projects/1/team"
OTHER = "another password"


def twice(password):
    return {"password": password, "again": password}


def give(site, name, role, project=None, change=projects.grant_role):
    change(site.database, site.manager, (project or site.project).id, {"name": name, "role": role})


def log_in(visitor, name, password=PASSWORD, address="192.0.2.1", path="/login"):
    visitor.client.environ_base["REMOTE_ADDR"] = address
    response = visitor.post(path, name=name, password=password)
    visitor.renew_csrf()
    return response


def works(visitor):
    return visitor.get("/").status_code == 200, visitor.api("GET", "/projects").status_code == 200


@pytest.fixture
def boss(site):
    """A manager who is no administrator."""
    user = accounts.add_user(site.database, "boss", PASSWORD)
    give(site, "boss", "manager")
    return user


@pytest.fixture
def wang(site, boss):
    """Created by that manager, and past the first login."""
    added = people.add_to_team(site.database, boss, site.project.id, {"name": "wang", "role": "lab"}, OTHER)
    return accounts.change_password(site.database, added, OTHER, PASSWORD, "")


def test_a_new_user_has_a_role_and_must_first_change_the_password(site, boss, visit):
    assert visit("boss").post(TEAM, do="add", name="Li", role="lab", is_admin="yes", **twice(OTHER)).location == TEAM
    li = visit()
    log_in(li, "li", OTHER)
    before, detour = site.row_counts(), li.get("/projects/1").location
    assert detour.startswith("/account?next=") and li.post(TEAM).location == "/account"
    assert "Choose your own" in li.post("/account", do="issue").text
    assert "must differ" in li.post(detour, do="password", old=OTHER, **twice(OTHER)).text
    assert li.get("/language/en").location == "/" and site.row_counts() == before
    assert li.post(detour, do="password", old=OTHER, **twice(PASSWORD)).location == "/projects/1"
    assert [li.get(path).status_code for path in ("/projects/1", TEAM, "/users")] == [200, 403, 403]


def test_a_bad_new_user_stores_nothing(site, visit):
    manager, good = visit("manager"), {"do": "add", "name": "li", "role": "lab"} | twice(OTHER)
    before = site.row_counts()
    for bad in ({"name": "LAB"}, {"name": "a\x00"}, {"role": ""}, {"again": "x"}, twice("short"), {"do": "what"}):
        response = manager.post(TEAM, **good | bad)
        assert response.status_code == 422 and OTHER not in response.text
    with pytest.raises(ForbiddenError):
        people.add_to_team(site.database, site.users["lab"], 1, {"name": "li", "role": "lab"}, OTHER)
    assert site.row_counts() == before


def test_giving_and_withdrawing_roles(site, visit):
    manager, outsider = visit("manager"), visit("outsider")
    assert "there is no user" in manager.post(TEAM, do="grant", name="nobody", role="lab").text
    assert "at least one manager" in manager.post(TEAM, do="withdraw", name="manager", role="manager").text
    manager.post(TEAM, do="grant", name="outsider", role="manager")
    assert outsider.get(TEAM).status_code == 200
    assert outsider.post(TEAM, do="withdraw", name="outsider", role="manager").location == "/"
    assert outsider.get(TEAM).status_code == 404


def test_changing_ones_password_ends_the_other_sessions(site, visit):
    here, there = visit("lab"), visit("lab")
    assert here.post("/account", do="password", old="wrong", **twice(OTHER)).status_code == 422
    assert here.post("/account", do="password", old=PASSWORD, **twice(OTHER)).location == "/account"
    assert (works(here), works(there)) == ((True, True), (False, True))
    assert [log_in(visit(), "lab", each).status_code for each in (PASSWORD, OTHER)] == [422, 302]


def test_a_token_is_shown_once_and_only_its_owner_revokes_it(site, visit):
    lab, manager = visit("lab"), visit("manager")
    token = re.search(r"sqa_[\w-]+", lab.post("/account", do="issue", label="压力机").text)[0]
    lab.bearer, page = {"Authorization": f"Bearer {token}"}, lab.get("/account").text
    assert "压力机" in page and token not in page and "压力机" not in manager.get("/account").text
    token_id = re.search(r'name="token_id" value="(\d+)"', page)[1]
    assert {manager.post("/account", do="revoke", token_id=each).status_code for each in (token_id, "x")} == {404}
    assert lab.post("/account", do="issue", label="x" * 65).status_code == 422
    assert works(lab) == (True, True)
    lab.post("/account", do="revoke", token_id=token_id)
    assert works(lab) == (True, False)
    assert "压力机" in lab.get("/account").text


@pytest.mark.parametrize("by", ["boss", "outsider"])
def test_a_reset_ends_sessions_tokens_and_the_lockout(wang, visit, by):
    visitor = visit("wang")
    for _ in range(PER_NAME):
        log_in(visit(), "wang", "forgotten")
    assert visit(by).post(f"/users/{wang.id}", do="reset", **twice(OTHER)).status_code == 302
    assert works(visitor) == (False, False)
    assert [log_in(visitor, "wang", each).status_code for each in (PASSWORD, OTHER)] == [422, 302]
    assert visitor.get("/").location == "/account"


def test_disabling_acts_at_once_and_enabling_revives_nothing(database, wang, visit):
    active, idle, manager = visit("wang"), visit("wang"), visit("boss")
    manager.post(f"/users/{wang.id}", do="disable")
    assert works(active) == (False, False) and "Disabled" in manager.get(TEAM).text
    assert log_in(visit(), "wang").status_code == 422
    with pytest.raises(InputError, match="disabled"):
        accounts.issue_token(database, "wang")
    manager.post(f"/users/{wang.id}", do="enable")
    assert works(idle) == (False, False) and works(visit("wang")) == (True, True)


def test_a_manager_has_no_power_over_other_accounts(site, boss, wang, visit):
    manager = visit("boss")

    def refused(user):
        before, path = site.row_counts(), f"/users/{user.id}"
        answers = [manager.post(path, do=do, **twice(OTHER)) for do in ("reset", "disable", "enable")]
        with pytest.raises(ForbiddenError):
            people.reset_password(site.database, boss, user.name, OTHER)
        assert path + "?" not in manager.get(TEAM).text and site.row_counts() == before
        return {answer.status_code for answer in (manager.get(path), *answers)} == {403}

    roleless = accounts.add_user(site.database, "roleless", PASSWORD)
    anothers = people.add_to_team(site.database, site.manager, 1, {"name": "anothers", "role": "lab"}, OTHER)
    for user in (roleless, anothers, site.users["outsider"]):
        assert refused(user)
        manager.post(TEAM, do="grant", name=user.name, role="viewer")
        assert refused(user)

    assert f"/users/{wang.id}?" in manager.get(TEAM).text
    second = projects.create_project(site.database, site.manager, {"code": "P2", "name": "Second"})
    give(site, "wang", "viewer", second)
    assert refused(wang)
    give(site, "boss", "viewer", second)
    assert refused(wang)
    give(site, "boss", "manager", second)
    assert manager.get(f"/users/{wang.id}?project_id=1").status_code == 200
    for name, role, project in (("wang", "viewer", second), ("wang", "lab", None)):
        give(site, name, role, project, projects.withdraw_role)
    for project in (second, None):
        give(site, "boss", "manager", project, projects.withdraw_role)
    assert refused(wang)


def test_a_manager_does_not_overrule_an_administrator(wang, visit):
    path, manager = f"/users/{wang.id}", visit("boss")
    visit("outsider").post(path, do="disable")
    manager.post(path, do="disable")
    assert manager.post(path, do="enable").status_code == 403
    assert "only an administrator" in manager.get(path).text


def test_administrators_keep_one_of_them_and_do_not_reset_themselves(site, visit):
    manager, path = visit("manager"), f"/users/{site.manager.id}"
    assert manager.post(path, do="reset", **twice(OTHER)).status_code == 422
    assert manager.post(f"/users/{site.users['outsider'].id}", do="disable").status_code == 302
    assert "last administrator" in manager.post(path, do="disable").text
    assert works(manager) == (True, True) and manager.get("/users/999").status_code == 404


def test_two_administrators_cannot_both_go_at_once(site):
    def leave(name):
        with suppress(InputError):
            return people.disable_user(site.database, site.users[name], name)

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(leave, ("manager", "outsider"))).count(None) == 1


def test_a_request_under_way_does_not_outlive_a_reset(site):
    people.reset_password(site.database, site.manager, "outsider", OTHER)
    with pytest.raises(ForbiddenError):
        accounts.create_token(site.database, site.users["outsider"], "")
    with pytest.raises(ForbiddenError):
        people.disable_user(site.database, site.users["outsider"], "manager")


def test_users_are_searched_and_paged(site, visit, monkeypatch):
    monkeypatch.setattr(people, "PAGE_SIZE", 3)
    accounts.add_user(site.database, "zhang", PASSWORD, full_name="张三 San")
    manager = visit("manager")

    def found(query):
        return re.findall(r"<small>(\w+)", manager.get(f"/users?{query}").text)

    assert found("") == found("page=0") == found("q=%00") == ["designer", "inspector", "lab"]
    assert found("page=3") == found("page=999999999") == ["viewer", "zhang"]
    assert found("q=张") == found("q=ZHA+san") == ["zhang"]
    assert found("q=%25") == found("q=_") == []
    assert "/users?q=er&amp;page=2" in manager.get("/users?q=er").text


def test_writes_are_audited_without_secrets(site, boss, wang):
    token = accounts.create_token(site.database, wang, "")
    accounts.revoke_token(site.database, wang, accounts.list_tokens(site.database, wang)[0].id)
    people.reset_password(site.database, boss, "wang", OTHER)
    people.disable_user(site.database, boss, "wang")
    people.enable_user(site.database, boss, "wang")
    accounts.log_in(site.database, "wang", "wrong", "")
    with site.database.read() as session:
        entries = session.scalars(select(AuditEntry).order_by(AuditEntry.id)).all()[-7:]
    assert [(entry.action, entry.user_id) for entry in entries] == [
        ("user.add", boss.id),
        *((name, wang.id) for name in ("user.change_password", "token.issue", "token.revoke")),
        *((name, boss.id) for name in ("user.reset_password", "user.disable", "user.enable")),
    ]
    log = json.dumps([entry.changes for entry in entries])
    assert not any(secret in log for secret in (token, PASSWORD, OTHER, "$argon2"))


@pytest.mark.parametrize(("name", "afterwards"), [("lab", 302), ("nobody", 422)])
def test_a_name_is_limited_whatever_its_spelling_or_address(site, visit, monkeypatch, name, afterwards):
    visitor, start = visit(), now()
    monkeypatch.setattr(login_limits, "now", lambda: start)
    for n in range(PER_NAME):
        assert log_in(visitor, " " * n + name.upper(), "wrong", f"192.0.2.{n}").status_code == 422
    monkeypatch.setattr(login_limits, "now", lambda: start + WINDOW - timedelta(seconds=61))
    refusal = log_in(visitor, name)
    assert (refusal.status_code, refusal.headers["Retry-After"]) == (429, "61") and "in 2 minutes" in refusal.text
    assert "请 2 分钟后再试" in log_in(visitor, name, path="/login?lang=zh").text
    assert log_in(visit(), "viewer").status_code == 302
    monkeypatch.setattr(login_limits, "now", lambda: start + WINDOW)
    assert log_in(visitor, name).status_code == afterwards
    assert site.row_counts()["login_attempts"] <= 1


@pytest.mark.parametrize("address", ["192.0.2.7", "2001:db8::{n}"])
def test_an_address_is_limited_and_a_good_login_does_not_clear_it(site, visit, monkeypatch, address):
    monkeypatch.setattr(login_limits, "PER_ADDRESS", 3)
    visitor = visit()
    for n in range(3):
        visitor.client.environ_base["HTTP_X_FORWARDED_FOR"] = f"198.51.100.{n}"
        assert log_in(visitor, "lab", address=address.format(n=n)).status_code == 302
        assert log_in(visitor, f"guess{n}", address=address.format(n=n)).status_code == 422
    assert log_in(visitor, "lab", address=address.format(n=9)).status_code == 429
    assert log_in(visitor, "lab", address="192.0.2.8").status_code == 302


def test_behind_a_proxy_the_address_is_the_one_that_it_appended(database, monkeypatch):
    monkeypatch.setenv("SITEQA_PROXIES", "1")
    app = create_app(database)
    for header, expected in (("198.51.100.1, 192.0.2.5", "192.0.2.5"), ("", "192.0.2.1"), ("junk", "192.0.2.1")):
        with app.test_request_context(headers={"X-Forwarded-For": header}, environ_base={"REMOTE_ADDR": "192.0.2.1"}):
            assert client_address() == expected
    monkeypatch.setenv("SITEQA_PROXIES", "yes")
    with pytest.raises(InputError, match="SITEQA_PROXIES"):
        create_app(database)


def test_parallel_attempts_on_two_servers_stay_within_the_limit(site, database_url):
    def is_checked(database):
        with suppress(TooManyAttemptsError):
            return accounts.log_in(database, "lab", "wrong", "192.0.2.1") is None

    second = Database(database_url)
    with ThreadPoolExecutor(12) as pool:
        assert list(pool.map(is_checked, [site.database, second] * 12)).count(True) == PER_NAME
    second.close()


def test_the_old_password_shares_the_limit(site, visit):
    lab = visit("lab")
    for _ in range(PER_NAME):
        assert lab.post("/account", do="password", old="wrong", **twice(OTHER)).status_code == 422
    refusal = lab.post("/account", do="password", old=PASSWORD, **twice(OTHER))
    assert refusal.status_code == 429 and 0 < int(refusal.headers["Retry-After"]) <= WINDOW.total_seconds()
    assert log_in(visit(), "lab").status_code == 429


def test_the_commands(site, database_url, monkeypatch):
    def run(line):
        return CliRunner().invoke(siteqa, ["user", *line.split()], input=OTHER + "\n", catch_exceptions=False)

    monkeypatch.setenv("SITEQA_DATABASE_URL", database_url)
    token = accounts.issue_token(site.database, "lab")
    for line in ("password lab", "password lab --own", "add li", "add zhao --own"):
        assert run(f"{line} --password-stdin").exit_code == 0
        user = accounts.user_with_password(site.database, line.split()[1], OTHER)
        assert user.must_change_password == ("--own" not in line)
    assert accounts.user_with_token(site.database, token) is None
    assert run("disable LAB").exit_code == 0 and not accounts.user_with_password(site.database, "lab", OTHER)
    assert run("enable lab").exit_code == 0 and accounts.user_with_password(site.database, "lab", OTHER)
    assert run("disable outsider").exit_code == 0
    for line, message in (("disable manager", "last admin"), ("enable x", "no user"), ("password lab", "-stdin")):
        outcome = run(line)
        assert outcome.exit_code == 2 and message in outcome.stderr
