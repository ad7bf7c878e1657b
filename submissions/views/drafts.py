"""The browser form: its list of sections, and a page for each."""

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import ACTUARY, Request, allow, done
from funds.lookup import find_entry
from funds.models import Entry
from funds.rulebook import RuleBook
from submissions.checks import check_return
from submissions.findings import ERROR
from submissions.forms import SectionForm
from submissions.returns import FundReturn
from submissions.services import drafts
from submissions.services.versions import check_may_file
from submissions.spec import CURRENT, PERIODS, SECTION_OF, Item, Section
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
    fund_return = read_draft(draft.typed, base)
    errors = []
    if fund_return.figures:
        findings = check_return(fund_return, entry.round.rules, entry.reference)
        errors = [finding for finding in findings if finding.severity == ERROR]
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
                "filled": len([item for item in section.items if fund_return.get(item.key)]),
                "errors": [error for error in errors if SECTION_OF.get(error.item) is section],
                "saved": section.key in draft.typed,
            }
            for section in specification_for(entry.round.rules).sections
        ],
    }
    return render(request, "submissions/draft.html", context)


def _field(item: Item, period: str, rules: RuleBook) -> forms.CharField:
    year = rules.year if period == CURRENT else rules.previous_year
    attributes = {"aria-label": f"{item.label}, {year}", "autocomplete": "off"}
    if item.kind.unit == "text":
        return forms.CharField(required=False, widget=forms.Textarea(attributes | {"rows": 3}))
    return forms.CharField(required=False, widget=forms.TextInput(attributes))


def _form(
    section: Section, typed: dict[str, str], base: FundReturn, rules: RuleBook
) -> SectionForm:
    findings = read_section(section, typed, base).findings
    errors = [finding for finding in findings if finding.severity == ERROR]
    inputs: dict[str, forms.Field] = {
        field_name(item.key, period): _field(item, period, rules)
        for item, period in fields(section, base)
    }
    return SectionForm(inputs, errors, typed)


def _starting_text(section: Section, base: FundReturn) -> dict[str, str]:
    """Each field's text, from the version that the draft is based on."""
    return {
        field_name(item.key, period): as_typed(item.key, base.get(item.key, period))
        for item, period in fields(section, base)
    }


def _boxes_for(item: Item, form: SectionForm) -> list[forms.BoundField | None]:
    """One for each valuation, or None where the item is not asked for at that one."""
    names = [field_name(item.key, period) for period in PERIODS]
    return [form[name] if name in form.fields else None for name in names]


def _address_after(request: Request, entry: Entry, section: Section) -> str:
    sections = specification_for(entry.round.rules).sections
    later = sections[sections.index(section) + 1 :]
    if later and "next" in request.POST:
        return entry.url("draft-section", later[0].key)
    return entry.url("draft")


@allow(ACTUARY)
def draft_section(request: Request, slug: str, fund: str, key: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    rules = entry.round.rules
    sections = specification_for(rules).sections
    section = next((section for section in sections if section.key == key), None)
    if section is None:
        raise Http404
    draft = drafts.draft_of(entry)
    base = drafts.base_of(draft)
    starting = _starting_text(section, base)
    if request.method == "POST":
        typed = {name: request.POST.get(name, "").replace("\0", "")[:10_000] for name in starting}
        seen = request.POST.get("seen", "")
        saved = drafts.save_section(request.user, entry, section, typed, seen)
        draft = drafts.draft_of(entry)
        form = _form(section, typed, base, rules)
        if not saved:
            form.add_error(None, _STALE)
        if not form.errors:
            done(request, f"Saved: {section.title}.")
            return redirect(_address_after(request, entry, section))
    else:
        check_may_file(entry.round, entry)
        saved = False
        form = _form(section, draft.typed.get(key, starting), base, rules)
    context = {
        "round": entry.round,
        "entry": entry,
        "section": section,
        "form": form,
        "seen": drafts.stamp(draft, section),
        "saved": saved,
        "rows": [(item, _boxes_for(item, form)) for item in section.items],
    }
    return render(request, "submissions/draft_section.html", context)
