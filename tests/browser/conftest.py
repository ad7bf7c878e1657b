import os
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.inspector import Inspector

SCREENSHOTS = Path(__file__).parents[2] / "screenshots"
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
expect.set_options(timeout=30_000)


class Visitor:
    """One person's browser, with JavaScript off."""

    def __init__(self, browser, site, inspector):
        self.site, self.inspector = site, inspector
        self.context = browser.new_context(
            base_url=site.url, java_script_enabled=False, viewport={"width": 1280, "height": 860}
        )
        self.page = self.context.new_page()
        self.page.set_default_timeout(60_000)
        self.blocked = []
        self.page.on("console", self._note)
        self.page.goto("/")

    def _note(self, message):
        if "Content Security Policy" in message.text:
            self.blocked.append(message.text)

    def visit(self, path):
        self.page.goto(path)

    def _click(self, role, name):
        self.page.get_by_role(role, name=name, exact=isinstance(name, str)).first.click()
        # A click returns once the next page starts to arrive, when it may be only partly there.
        self.page.wait_for_load_state()

    def follow(self, *names):
        for name in names:
            self._click("link", name)

    def open_round(self, name, *then):
        self.visit("/rounds/")
        self.follow(name, *then)

    def back_to_the_round(self, *then):
        """By the breadcrumb, which is the way out of a fund's pages."""
        crumbs = self.page.get_by_role("navigation", name="Breadcrumb").get_by_role("link")
        if crumbs.count() > 1:
            crumbs.nth(1).click()
        self.follow(*then)

    def press(self, name):
        self._click("button", name)

    def fill(self, fields):
        for label, value in fields.items():
            field = self.page.get_by_label(label).first
            if value is True:
                field.check()
            elif isinstance(value, Path):
                field.set_input_files(value)
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(label=value)
            else:
                field.fill(value)

    def sees(self, words):
        expect(self.page.get_by_role("main")).to_contain_text(words)

    def waits_for(self, words):
        """For what a worker changes on a page that does not refresh itself."""
        for _ in range(300):
            if words in self.page.get_by_role("main").inner_text():
                break
            self.page.wait_for_timeout(200)
            self.page.reload()
        self.sees(words)

    def download(self, name, folder):
        with self.page.expect_download() as started:
            self.follow(name)
        started.value.save_as(path := folder / started.value.suggested_filename)
        return path

    def looks(self, name):
        """Check the page with axe and on a narrow screen, and keep a picture if one is wanted."""
        if os.environ.get("KEEP_SCREENSHOTS"):
            self.page.screenshot(
                path=SCREENSHOTS / f"{name}.png",
                full_page=True,
                clip={"x": 0, "y": 0, "width": 1280, "height": 1900},
            )
        assert not self.blocked, name
        self.inspector.check(name, self.page.content(), self.context.cookies())


@pytest.fixture(scope="module")
def site(tmp_path_factory, program, demonstration):
    program("chromium")
    with demonstration.site(tmp_path_factory.mktemp("site") / "data") as site:
        yield site
    assert '"level": "ERROR"' not in site.log.read_text(), site.log.read_text()


@pytest.fixture(scope="module")
def browser(program):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program("chromium"), args=_QUIET)


@pytest.fixture(scope="module")
def inspector(browser, site):
    with browser.new_context() as context:
        yield Inspector(context, site.url)


@pytest.fixture
def signed_in_as(browser, site, inspector):
    visitors = []

    def sign_in(role):
        visitors.append(visitor := Visitor(browser, site, inspector))
        if role:
            visitor.press(role)
        return visitor

    yield sign_in
    for visitor in visitors:
        visitor.context.close()
