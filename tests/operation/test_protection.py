"""Cookies and the content security policy. The browser tests fail on anything that the policy blocks."""

import re

import pytest

from qa.web import create_app
from tests.support.programs import ROOT
from tests.support.site import PASSWORD, on_sqlite

FORWARDED = {"X-Forwarded-Proto": "https"}


@on_sqlite
@pytest.mark.parametrize(
    ("scheme", "proxies", "headers", "is_secure"),
    [("https", "0", {}, True), ("http", "1", FORWARDED, True), ("http", "0", FORWARDED, False)],
)
def test_over_https_every_cookie_is_secure(site, monkeypatch, scheme, proxies, headers, is_secure):
    monkeypatch.setenv("SITEQA_PROXIES", proxies)
    client, address = create_app(site.database).test_client(), f"{scheme}://qa.example"
    headers = headers | {"Referer": "https://qa.example/login"}
    first = client.get(f"{address}/login", headers=headers)
    form = {"name": "lab", "password": PASSWORD, "csrf_token": re.search(r'_token" value="(.*?)"', first.text)[1]}
    login = client.post(f"{address}/login", data=form, headers=headers)
    replies = (first, login, client.get(f"{address}/language/en", headers=headers))
    cookies = [each.split("; ") for reply in replies for each in reply.headers.getlist("Set-Cookie")]
    assert {each[0].partition("=")[0] for each in cookies} == {"siteqa_session", "siteqa_owner", "siteqa_language"}
    for pair, *flags in cookies:
        assert flags.count("Secure") == is_secure and "SameSite=Lax" in flags
        assert ("HttpOnly" in flags) != pair.startswith("siteqa_owner")  # which the tablet app reads
    assert ("Strict-Transport-Security" in login.headers) == is_secure


@on_sqlite
def test_localhost_and_the_name_that_sets_tablets_up_stay_open_to_plain_http(app):
    assert "Strict-Transport-Security" not in app.test_client().get("https://localhost:8000/healthz").headers
    app.config["TRUST"] = object()
    assert "Strict-Transport-Security" not in app.test_client().get("https://site-laptop/healthz").headers


@on_sqlite
def test_every_kind_of_reply_has_the_policy(site, visit):
    lab = visit("lab")
    pages = ("/", "/projects/1", "/tablet/", "/verify", "/api/docs/", "/language/zh", "/nowhere", "/api/v1/projects")
    for path in (*pages, "/static/site.css"):
        headers = lab.get(path).headers
        policy = dict(each.split(" ", 1) for each in headers["Content-Security-Policy"].split("; "))
        assert policy == {
            **dict.fromkeys(("default-src", "form-action"), "'self'"),
            **dict.fromkeys(("base-uri", "frame-ancestors"), "'none'"),
            "img-src": "'self' data: blob:",
        }, path
        assert (headers["X-Content-Type-Options"], headers["Referrer-Policy"]) == ("nosniff", "same-origin")
        assert (headers["Cache-Control"] == "no-store") == (path in pages)


def test_no_page_holds_what_the_policy_would_block():
    inline = re.compile(r"<script(?![^>]*(src=|application/json))|<style|<[^>]*\s(style|on[a-z]+)=[\"']|javascript:")
    pages = [*(ROOT / "templates").rglob("*.html"), *(ROOT / "qa" / "web" / "static").rglob("*.html")]
    assert pages and [each.name for each in pages if inline.search(each.read_text(encoding="utf-8"))] == []
