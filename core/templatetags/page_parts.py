from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from django import template
from django.conf import settings
from django.utils import dateformat
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from core.words import counted, listed

register = template.Library()


@register.simple_tag
def tag(text: str, colour: str = "grey") -> str:
    return format_html('<strong class="govuk-tag govuk-tag--{}">{}</strong>', colour, text)


@register.simple_block_tag
def table(content: SafeString, caption: str, always: bool = False, look: str = "") -> str:
    """A table that scrolls sideways, by keyboard too, on a narrow screen or with `always`."""
    return format_html(
        '<div class="scroll{}" role="group" aria-label="{}" tabindex="0">'
        '<table class="{}"><caption class="govuk-visually-hidden">{}</caption>{}</table></div>',
        " scroll--always" if always else "",
        caption,
        look,
        caption,
        content,
    )


@register.simple_tag(takes_context=True)
def choose(
    context: Any,
    name: str,
    label: str,
    options: Mapping[Any, str] | Iterable[str],
    blank: str = "All",
) -> str:
    """A drop-down filter, with the option in the page's query string selected."""
    texts = {}
    if blank:
        texts[""] = blank
    if isinstance(options, Mapping):
        texts.update(options)
    else:
        texts.update({text: text for text in options})
    chosen = context["request"].GET.get(name, "")
    rows = [(key, " selected" if str(key) == chosen else "", text) for key, text in texts.items()]
    choices = format_html_join("", '<option value="{}"{}>{}</option>', rows)
    return format_html(
        '<div><label for="{0}">{1}</label><select class="govuk-select" id="{0}" '
        'name="{0}">{2}</select></div>',
        name,
        label,
        choices,
    )


register.filter(counted)
register.filter(listed)


@register.filter
def at(mapping: Any, key: Any) -> Any:
    return mapping.get(key)


@register.filter
def prefixed(text: str, prefix: str) -> str:
    return f"{prefix}{text}"


@register.filter(expects_localtime=True)
def when(moment: datetime | None) -> str:
    return dateformat.format(moment, "j M Y, H:i") if moment else ""


@register.simple_tag(takes_context=True)
def panels(context: Any, place: str, **extra: Any) -> str:
    """What later apps add at this place in the page. Each panel sees the page's own context."""
    engine = context.template.engine
    with context.push(**extra):
        drawn = [engine.get_template(name).render(context) for name in settings.PAGE_PANELS[place]]
    return SafeString("".join(drawn))
