"""A fund's flags as one short row of marks, and the slanted headings that go above such rows."""

from collections.abc import Mapping
from functools import cache
from itertools import groupby

from django.utils.safestring import SafeString

from core.exhibits.charts.canvas import AXIS, INK, Canvas, Drawing
from funds.rulebook import RuleBook
from measures.outcome import Flag
from measures.register import MEASURES
from metrics.templatetags.flags import flag_chip

# These match `.strip` in the stylesheet.
_STEP, _GAP_BETWEEN_AIMS = 29, 12
_NAMES_HEIGHT = 106


def reviewed_measures(rules: RuleBook) -> tuple[str, ...]:
    return tuple(key for key in rules.measures if not rules.is_proposed(key))


@cache
def _by_aim(measures: tuple[str, ...]) -> list[list[str]]:
    return [list(keys) for _, keys in groupby(measures, lambda key: MEASURES[key].aim)]


def strip(flags: Mapping[str, Flag], measures: tuple[str, ...]) -> SafeString:
    """Nothing for a fund that has no flags yet."""
    if not flags:
        return SafeString("")
    groups = [
        "".join(flag_chip(flags.get(key, Flag.NOT_ASSESSED), key) for key in keys)
        for keys in _by_aim(measures)
    ]
    return SafeString(f'<div class="strip"><div>{"</div><div>".join(groups)}</div></div>')


@cache
def strip_heading(measures: tuple[str, ...]) -> Drawing:
    canvas = Canvas()
    left = 0
    for keys in _by_aim(measures):
        for place, key in enumerate(keys):
            x = left + place * _STEP + 14
            canvas.text(x, _NAMES_HEIGHT, MEASURES[key].name, 12, INK, turn=45)
        right = left + len(keys) * _STEP - 3
        canvas.line(left, _NAMES_HEIGHT + 6, right, _NAMES_HEIGHT + 6, AXIS)
        canvas.text(
            left, _NAMES_HEIGHT + 22, MEASURES[keys[0]].aim.short_heading, 13, INK, bold=True
        )
        left = right + 3 + _GAP_BETWEEN_AIMS
    return canvas.drawing(left + 60, _NAMES_HEIGHT + 26)
