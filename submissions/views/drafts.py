from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import ACTUARY, Request, allow, done
from funds.lookup import find_entry
from funds.rulebook import RuleBook
from submissions.checks import check_return
from submissions.findings import ERROR
from submissions.forms import SectionForm
from submissions.returns import FundReturn
from submissions.services import drafts
from submissions.services.versions import check_may_file
from submissions.spec import CURRENT, SECTION_OF, Item, Section
from submissions.spec.rounds import specification_for
from submissions.typed_figures import as_typed, field_name, fields, read_draft, read_section

_STALE = (
    "Someone else changed this section while you had it open, so yours is not saved yet. "
    "Save again to replace theirs."
)


@allow(ACTUARY)
def draft(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    if request.POST.get("action") == "discard":
        drafts.discard(request.user, entry)
        done(request, "The draft is discarded.")
        return redirect(entry.url("versions"))
    if request.method == "POST":
        return redirect(drafts.finish(request.user, entry))
    check_may_file(entry.round, entry)
    draft = drafts.draft_of(entry)
    base = drafts.base_of(draft)
    found = read_draft(draft.typed, base)
    checked = check_return(found, entry.round.rules, entry.reference) if found.figures else []
    errors = [finding for finding in checked if finding.severity == ERROR]
    context = {
        "round": entry.round,
        "entry": entry,
        "draft": draft,
        "latest": entry.submissions.first(),
        "errors": errors,
        "left_behind": [finding for finding in base.findings if not finding.item],
        "sections": [
            {
                "section": section,
                "filled": sum(bool(found.get(item.key)) for item in section.items),
                "errors": sum(SECTION_OF.get(finding.item) is section for finding in errors),
                "saved": section.key in draft.typed,
            }
            for section in specification_for(entry.round.rules).sections
        ],
    }
    return render(request, "submissions/draft.html", context)


def _field(item: Item, period: str, rules: RuleBook) -> forms.CharField:
    year = rules.year if period == CURRENT else rules.previous_year
    attributes = {"aria-label": f"{item.label}, {year}", "autocomplete": "off"}
    widget = (
        forms.Textarea(attributes | {"rows": 3})
        if item.kind.unit == "text"
        else forms.TextInput(attributes)
    )
    return forms.CharField(required=False, widget=widget)


def _form(
    section: Section, typed: dict[str, str], base: FundReturn, rules: RuleBook
) -> SectionForm:
    errors = [f for f in read_section(section, typed, base).findings if f.severity == ERROR]
    inputs = {field_name(item.key, p): _field(item, p, rules) for item, p in fields(section, base)}
    return SectionForm({**inputs}, errors, typed)


@allow(ACTUARY)
def draft_section(request: Request, slug: str, fund: str, key: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    sections = specification_for(entry.round.rules).sections
    section = next((section for section in sections if section.key == key), None)
    if section is None:
        raise Http404
    draft, rules, saved = drafts.draft_of(entry), entry.round.rules, True
    base = drafts.base_of(draft)
    held = {
        field_name(i.key, p): as_typed(i.key, base.get(i.key, p)) for i, p in fields(section, base)
    }
    if request.method == "POST":
        typed = {name: request.POST.get(name, "").replace("\0", "")[:10_000] for name in held}
        saved = drafts.save_section(
            request.user, entry, section, typed, request.POST.get("seen", "")
        )
        draft = drafts.draft_of(entry)
    else:
        check_may_file(entry.round, entry)
        typed = draft.typed.get(key, held)
    form = _form(section, typed, base, rules)
    if not saved:
        form.add_error(None, _STALE)
    if request.method == "POST" and not form.errors:
        done(request, f"Saved: {section.title}.")
        later = sections[sections.index(section) + 1 :]
        onward = later and "next" in request.POST
        return redirect(entry.url("draft-section", later[0].key) if onward else entry.url("draft"))
    names = [
        (item, [field_name(item.key, p) for p in ("current", "previous")]) for item in section.items
    ]
    context = {
        "round": entry.round,
        "entry": entry,
        "section": section,
        "form": form,
        "seen": drafts.stamp(draft, section),
        "saved": saved and request.method == "POST",
        "rows": [
            (item, [form[n] if n in form.fields else None for n in pair]) for item, pair in names
        ],
    }
    return render(request, "submissions/draft_section.html", context)
