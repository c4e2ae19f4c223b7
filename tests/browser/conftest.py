"""Playwright on the system's Chromium, against a live server."""

import shutil

import pytest
from django.db import connections
from playwright.sync_api import sync_playwright

CHROMIUM_NAMES = ["chromium", "chromium-browser", "google-chrome"]


@pytest.fixture(scope="module")
def browser(django_db_setup):
    """Per module, because Playwright's event loop must not be left running under other tests."""
    executable = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    if executable is None:
        pytest.fail("Chromium is not on PATH; scripts/test installs it.", pytrace=False)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Django takes that event loop for asynchronous code, and would refuse the tests' own queries.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        chromium = playwright.chromium.launch(executable_path=executable, args=["--disable-quic"])
        yield chromium
        chromium.close()
        connections.close_all()


@pytest.fixture
def browser_errors():
    """Console errors and uncaught exceptions. A test that expects one checks this list and clears it."""
    return []


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    result = yield
    if errors := item.funcargs.get("browser_errors"):
        pytest.fail("The browser reported errors:\n" + "\n".join(errors), pytrace=False)
    return result


@pytest.fixture
def new_page(browser, live_server, transactional_db, browser_errors):
    """Opens a page with cookies of its own; takes Playwright's context options. Paths are the server's."""
    contexts = []

    def note_console_error(message):
        if message.type == "error":
            browser_errors.append(f"{message.text} ({message.location['url']})")

    def open_page(**options):
        defaults = {"base_url": live_server.url, "viewport": {"width": 1440, "height": 900}}
        defaults["reduced_motion"] = "reduce"  # a click during a smooth scroll can miss its button
        context = browser.new_context(**defaults | options)
        contexts.append(context)
        context.set_default_timeout(15_000)
        context.on("console", note_console_error)
        context.on("weberror", lambda event: browser_errors.append(str(event.error)))
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    return new_page()
