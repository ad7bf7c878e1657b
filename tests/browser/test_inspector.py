"""The checks on every page would notice a fault, and are not fooled by the page before."""

import pytest

pytestmark = pytest.mark.browser
PAGE = """<!doctype html><html lang="en"><title>A page</title>
<link rel="stylesheet" href="/static/section13.css"><main><h1>A page</h1>{}</main></html>"""


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("<input>", "label"),
        ('<p style="color: #ddd">Faint words</p>', "color-contrast"),
        ('<p style="width: 900px">Wide words</p>', "scrolls sideways"),
    ],
)
def test_a_faulty_page_fails(inspector, fault, words):
    inspector.check("sound", PAGE.format(""), [])
    with pytest.raises(AssertionError, match=words):
        inspector.check("faulty", PAGE.format(fault), [])
