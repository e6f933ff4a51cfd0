"""Opens a page in headless Chromium, and notes what goes wrong and what it asks for."""

import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from attrs import Factory, define

NAMES = "chromium", "chromium-browser", "google-chrome"
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@define
class Visit:
    """`page` is Playwright's. `requests` are those for anything but the file itself."""

    page: object
    errors: list = Factory(list)
    requests: list = Factory(list)


@contextmanager
def opened(path, width=1100, height=800):
    """Skips the test where there is no browser. Requests are noted and never sent."""
    if not (chromium := next(filter(None, map(shutil.which, NAMES)), None)):
        pytest.skip("no Chromium on PATH")
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    address = Path(path).resolve().as_uri()
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        visit = Visit(browser.new_page(viewport={"width": width, "height": height}))

        def on_request(route):
            if route.request.url == address:
                route.continue_()
            else:
                visit.requests.append(route.request.url)
                route.abort()

        def on_console(message):
            if message.type == "error":
                visit.errors.append(message.text)

        visit.page.route("**/*", on_request)
        visit.page.on("console", on_console)
        visit.page.on("pageerror", lambda error: visit.errors.append(str(error)))
        try:
            visit.page.goto(address)
            yield visit
        finally:
            browser.close()
