"""Follows a site's links and its forms for searching, and notes the other forms on the way."""

from collections import Counter
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, urlencode, urljoin, urlsplit

from lxml import html

from tests.inputs.shown import Shown, shown_in

UNKNOWN_RECORD = "/verify/" + "a" * 26
_CHOOSING = ("kind", "record_kind", "register", "subject", "product", "check_kind")
"""The arguments that choose which page it is. All others choose a row."""
_MOST = {
    "readings.show": 99,
    "records.show": 20,
    "history.show": 6,
    "readings.original": 2,
    "verify.show": 4,
    "imports.show": 2,
}
_MOST |= dict.fromkeys(("import_drafts.show", "nonconformities.show", "members.show", "lots.show", "batches.show"), 3)
"""How many rows are seen of a page, where one would not show all that it can say."""
_SLOW_AND_ALIKE = ("curves.blank", "records.draft_pdf")
"""The short run takes one kind of each. The dossier has every form's PDF."""


@dataclass(frozen=True)
class PageForm:
    address: str
    values: dict[str, str]
    """As a browser would send it untouched."""
    names: list[str]
    """Of all its controls but those for files."""
    boxes: list[str]
    """Those for text."""
    files: list[str]


@dataclass
class Crawl:
    shown: list[Shown] = field(default_factory=list)
    statuses: dict[str, int] = field(default_factory=dict)
    headers: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    endpoints: dict[str, str] = field(default_factory=dict)
    """All three by address."""
    queries: dict[str, dict[str, str]] = field(default_factory=dict)
    """By endpoint: for each name in any link's query, that link."""
    forms: dict[str, PageForm] = field(default_factory=dict)
    """One of each, by its endpoint and its button."""


def crawl_site(manager, stranger, language, ids, is_thorough):
    crawl = Crawl()
    # The first of each form is kept, so these come first.
    in_hand = [f"/{name}s/{ids[f'{name}_id']}" for name in ("inspection", "member", "lot")]
    in_hand += [f"/nonconformities/{ids['nonconformity_id']}", f"/members/{ids['member_id']}/calculations/ecc-shear"]
    unlinked = [f"/records/{ids[name]}" for name in ("record_id", "returned_id", "signed_id")]
    unlinked += [f"/samples/{ids['sample_id']}", f"/rechecks/{ids['recheck_id']}/file", "/tablet/setup", "/nowhere"]
    unlinked += [f"/projects/{ids['project_id']}/{name}" for name in ("tasks", "progress")]  # but in a large project
    _Crawler(manager, crawl, language, is_thorough).follow("/", *in_hand, *unlinked)
    _Crawler(stranger, crawl, language, is_thorough).follow(
        "/login", "/setup", f"/verify/{ids['code']}", UNKNOWN_RECORD
    )
    return crawl


class _Crawler:
    def __init__(self, visitor, crawl, language, is_thorough):
        self.visitor, self.crawl, self.language, self.is_thorough = visitor, crawl, language, is_thorough
        self.routes, self.counts = visitor.client.application.url_map.bind("localhost"), Counter()
        visitor.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = language

    def follow(self, *starts):
        waiting, seen = list(starts), set()
        for address in waiting:
            if address in seen or not self._is_wanted(address):
                continue
            seen.add(address)
            reply = self.visitor.get(address)
            self.crawl.endpoints[address] = self._route(address)[0]
            self.crawl.statuses[address], self.crawl.headers[address] = reply.status_code, list(reply.headers)
            if not reply.location:
                self.crawl.shown += shown_in(address, reply.data)
            links = [reply.location] if reply.location else self._links(address, reply)
            waiting += [urljoin(address, each).partition("#")[0] for each in links if not urlsplit(each).scheme]

    def _route(self, address, method="GET"):
        parts = urlsplit(address)
        endpoint, arguments = (
            self.routes.match(parts.path, method) if self.routes.test(parts.path, method) else ("", {})
        )
        return endpoint, arguments, dict(parse_qsl(parts.query))

    def _is_wanted(self, address):
        endpoint, arguments, query = self._route(address)
        if endpoint in ("static", "language.switch", "swagger_ui.show"):
            return False
        if any(query.get(name, self.language) != self.language for name in ("lang", "language")):
            return False
        for name, _ in parse_qsl(urlsplit(address).query, keep_blank_values=True):
            self.crawl.queries.setdefault(endpoint, {}).setdefault(name, address)
        chosen = tuple((arguments | query).get(name) for name in _CHOOSING)
        if self.is_thorough:
            page, most = (endpoint, *chosen, *sorted(query)), 2 * _MOST.get(endpoint, 1)
        elif self.language == "en":  # whose words `test_wording` has from the source
            page, most = (endpoint, arguments.get("register")), 0 if endpoint == "dossier.download" else 1
        else:
            page = (endpoint,) if endpoint in _SLOW_AND_ALIKE else (endpoint, *chosen, "q" in query)
            most = _MOST.get(endpoint, 1)
        self.counts[page] += 1
        return self.counts[page] <= most

    def _links(self, address, reply):
        if reply.mimetype != "text/html":
            return []
        page = html.fromstring(reply.data)
        links = page.xpath("//@href | //@src", smart_strings=False)
        for form in page.forms:
            values, target = dict(form.form_values()), urljoin(address, form.get("action", ""))
            if form.method == "GET":
                links.append(f"{target.partition('?')[0]}?{urlencode(values)}")
            else:
                self._note(form, values, target)
        return links

    def _note(self, form, values, target):
        def names(path):
            return list(dict.fromkeys(form.xpath(path, smart_strings=False)))

        files = names(".//input[@type='file']/@name")
        controls = [name for name in names(".//*/@name") if name not in (*files, "csrf_token")]
        boxes = names(".//input[not(@type) or @type='text'][not(@inputmode)]/@name | .//textarea/@name")
        for button in form.xpath(".//button[not(@type='button')]"):
            pressed = {button.get("name"): button.get("value")} if button.get("name") else {}
            action = urljoin(target, button.get("formaction", "")).partition("#")[0]
            words = [self._route(action, "POST")[0], values.get("do"), *pressed.values()]
            key = " ".join(word for word in words if word and not word.isdigit())
            sent = {name: str(value) for name, value in (values | pressed).items() if name != "csrf_token"}
            self.crawl.forms.setdefault(key, PageForm(action, sent, controls, boxes, files))
