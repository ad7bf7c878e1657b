"""Checking pages with axe, which is a script, so it gets copies in a browser that allows them."""

from axe_playwright_python.base import AxeResults
from axe_playwright_python.sync_playwright import Axe

_WIDE, _NARROW = {"width": 1280, "height": 720}, {"width": 320, "height": 600}
_RUN_AXE = """async () => {
    // Colours may still be changing to those of a style sheet that has just arrived.
    await Promise.allSettled(document.getAnimations().map(animation => animation.finished));
    const {violations} = await axe.run({resultTypes: ["violations"]});
    return {violations};
}"""


class Inspector:
    """One tab serves for every copy, since opening a tab and loading axe take longest."""

    def __init__(self, context, url):
        self.context, self.page = context, context.new_page()
        # The copy must have the site's address, for its styles and pictures.
        self.page.route(f"{url}/copy/", lambda route: route.fulfill(content_type="text/html"))
        self.page.goto(f"{url}/copy/")
        self.page.unroute_all()
        self.page.evaluate(Axe().axe_script)

    def check(self, name, html, cookies):
        self.context.clear_cookies()
        self.context.add_cookies(cookies)
        self.page.set_viewport_size(_WIDE)
        self.page.set_content(html)
        results = AxeResults(self.page.evaluate(_RUN_AXE))
        assert not results.violations_count, f"{name}: {results.generate_report()}"
        self.page.set_viewport_size(_NARROW)
        width = self.page.evaluate("document.documentElement.scrollWidth")
        assert width <= _NARROW["width"], f"{name} scrolls sideways"
