"""What a row is about, from its own words and from those that it stands under."""

from dataclasses import dataclass

from submissions.reading.returns.expected import Valuations
from submissions.reading.returns.meanings import FACETS, Meaning, meaning_of
from submissions.reading.returns.rows import Row

# Words that name no subject by themselves, so a label with no others leans on the one above.
_LEANING_TOPICS = {"rate", "total", "average", "change", "employee", "employer", "contributions"}


@dataclass(frozen=True)
class RowMeaning:
    own_topics: frozenset[str]
    # From the label in `leans_on`, or else from the nearest heading that has a subject.
    near_topics: frozenset[str]
    far_topics: frozenset[str]
    own_facets: dict[str, str]
    # Its own, and then those of the words above it, nearest first.
    facets: dict[str, str]
    # The basis that a label above it gives, which is no more than a hint.
    hinted_basis: str
    # A label above that gives the subject, where this one has none, as with "– women".
    leans_on: str


def _facets_of(meanings: list[Meaning], names: tuple[str, ...] = FACETS) -> dict[str, str]:
    """The first meaning that gives a facet settles it."""
    facets: dict[str, str] = {}
    for meaning in meanings:
        for name in names:
            if getattr(meaning, name):
                facets.setdefault(name, getattr(meaning, name))
    return facets


def _label_leant_on(row: Row, own: list[Meaning], valuations: Valuations) -> str:
    """As "– women" leans on "Life expectancy – men", and "Year 2" on "Payroll: Year 1"."""
    topics = own[0].topics | own[1].topics
    if topics - _LEANING_TOPICS:
        return ""
    says_which = any(meaning.tells_twins_apart or meaning.service for meaning in own)
    if topics - {"change"} and not says_which:
        return ""
    for label in row.labels_above:
        above = meaning_of(label, valuations)
        if above.topics - {"rate", "average", "change"}:
            return label
    return ""


def meaning_of_row(row: Row, valuations: Valuations) -> RowMeaning:
    own = [meaning_of(row.qualifier, valuations), meaning_of(row.label, valuations)]
    headings = [meaning_of(heading, valuations) for heading in reversed(row.headings)]
    labels_above = [meaning_of(label, valuations) for label in row.labels_above]
    leans_on = _label_leant_on(row, own, valuations)

    subjects = [meaning_of(leans_on, valuations), *headings]
    topics_above = [meaning.topics for meaning in subjects if meaning.topics]
    facets = _facets_of(headings)
    if not own[1].topics:
        facets = facets | _facets_of(labels_above[:1], ("age",))
    return RowMeaning(
        own_topics=own[0].topics | own[1].topics,
        near_topics=topics_above[0] if topics_above else frozenset(),
        far_topics=frozenset().union(*topics_above[1:]),
        own_facets=_facets_of(own),
        facets=facets | _facets_of(own),
        hinted_basis=_facets_of(labels_above).get("basis", ""),
        leans_on=leans_on,
    )
