"""How well one row fits each item, by its wording, its section and its unit."""

from functools import cache

from rapidfuzz import fuzz

from submissions.reading.cells import Broken
from submissions.reading.problems import OtherKindOfUnit
from submissions.reading.returns.declared import Declared
from submissions.reading.returns.figures import read_cell
from submissions.reading.returns.meanings import plain
from submissions.reading.returns.row_meanings import RowMeaning
from submissions.reading.returns.senses import SENSES, Sense
from submissions.reading.text_shapes import is_phrase
from submissions.reading.values import within
from submissions.source_rows import SourceRow
from submissions.spec import ITEMS, SECTION_OF

# A row is proposed only for an item that it fits at least this well.
GOOD_ENOUGH = 0.62

# The item's subject is in the row's own words, in the nearest words above it, or further up.
_OWN_SUBJECT = 1.0
_NEAR_SUBJECT = 0.75
_FAR_SUBJECT = 0.55
# For each topic that counts for the item, in the row's own words or in those above it.
_FAVOURED = 0.2
_FAVOURED_ABOVE = 0.1
# For a topic that has nothing to do with the item.
_STRAY = -0.3
_STRAY_ABOVE = -0.15
# For each facet, such as sex or basis, that the row gives and that agrees.
_SAID = 0.15
# The label is one that the data specification declares for the item.
_DECLARED = 0.6
# The most that a label earns for being spelled like the item's.
_SIMILARITY = 0.15
_NOT_ON_THE_DASHBOARD = -0.15
# How the row's first value reads as the item.
_LIKELY_VALUE = 0.1
_UNUSUAL_VALUE = -0.15
_UNREADABLE_VALUE = -0.6
# A similarity, out of 100, at which a label counts as misspelled.
_NEARLY_SPELLED = 92
# Without these, nothing tells the item from its twin.
_MUST_BE_SAID = ("sex", "age", "year", "status")


def _subject_fit(meaning: RowMeaning, sense: Sense) -> float | None:
    if meaning.own_topics & sense.needs:
        fit = _OWN_SUBJECT
    elif meaning.near_topics & sense.needs:
        fit = _NEAR_SUBJECT
    elif meaning.far_topics & sense.needs:
        fit = _FAR_SUBJECT
    elif "age" in sense.facets:
        # No other item has both a sex and an age.
        fit = _FAR_SUBJECT
    else:
        return None
    fit += _FAVOURED * len(meaning.own_topics & sense.favours)
    fit += _FAVOURED_ABOVE * len((meaning.near_topics - meaning.own_topics) & sense.favours)
    fit += _STRAY * len(meaning.own_topics - sense.allows)
    if not meaning.own_topics & sense.needs and meaning.near_topics - sense.allows:
        fit += _STRAY_ABOVE
    return fit


def _basis_fit(meaning: RowMeaning, sense: Sense) -> float | None:
    wanted, said = sense.facets.get("basis"), meaning.facets.get("basis")
    if said == "other" and sense.key != "other.climate_included":
        return None
    if wanted is None:
        return None if meaning.own_facets.get("basis") == "sab" else 0
    if said:
        return _SAID if said == wanted else None
    if sense.key == "sab.future_service_cost":
        return None
    return _SAID / 2 if meaning.hinted_basis == wanted else 0


def _required_facets_fit(meaning: RowMeaning, sense: Sense) -> float | None:
    fit = 0.0
    for name in _MUST_BE_SAID:
        wanted, said = sense.facets.get(name), meaning.facets.get(name)
        if not wanted or (wanted == "all" and said is None):
            continue
        if said != wanted:
            return None
        fit += _SAID
    return fit


def _twin_fit(meaning: RowMeaning, sense: Sense) -> float | None:
    """None where the row's sex, age, year, status or service disagrees with the item's."""
    fit = _required_facets_fit(meaning, sense)
    if fit is None:
        return None
    own = meaning.own_facets
    if "sex" in own and "sex" not in sense.facets:
        return None
    if "status" in own and sense.key.endswith(".liabilities"):
        return None
    if "year" in own and "year" not in sense.facets and not sense.key.startswith("plan."):
        fit -= _SAID if own["year"] == "1" else 1
    wanted, said = sense.facets.get("service"), meaning.facets.get("service")
    if not wanted or not said:
        return fit
    if said in (wanted, "both"):
        return fit + _SAID
    return None


def _value_fit(row: SourceRow, key: str) -> float | None:
    """A figure in the wrong kind of unit rules an item out. One that is only unlikely does not."""
    kind, first = ITEMS[key].kind, row.values[0]
    if isinstance(first.cell, Broken):
        return 0
    value = read_cell(row, first, key)
    if kind.unit == "text":
        if is_phrase(first.cell) or value.value is None:
            return _LIKELY_VALUE
        return None
    if isinstance(value.problem, OtherKindOfUnit):
        return None
    if value.failed:
        return _UNREADABLE_VALUE
    if value.value is None or isinstance(value.value, str):
        return 0
    return _LIKELY_VALUE if within(value.value, kind.usual) else _UNUSUAL_VALUE


@cache
def _declared_labels(key: str) -> list[str]:
    return [plain(label) for label in (ITEMS[key].label, *ITEMS[key].aliases)]


def _fit(row: SourceRow, meaning: RowMeaning, sense: Sense, is_declared: bool) -> float | None:
    subject = _subject_fit(meaning, sense)
    if is_declared:
        subject = max(subject or 0, _OWN_SUBJECT) + _DECLARED
    if subject is None:
        return None
    parts = [subject, _basis_fit(meaning, sense), _twin_fit(meaning, sense)]
    if None in parts:
        return None
    value = _value_fit(row, sense.key)
    if value is None and not is_declared:
        return None
    words = plain(row.label)
    similarity = max(fuzz.token_sort_ratio(words, each) for each in _declared_labels(sense.key))
    fit = sum(part or 0 for part in (*parts, value)) + _SIMILARITY * similarity / 100
    if SECTION_OF[sense.key].part != "dashboard":
        fit += _NOT_ON_THE_DASHBOARD
    return fit


@cache
def _labels_without_a_sense() -> dict[str, str]:
    keys = (key for key in ITEMS if key not in SENSES)
    return {label: key for key in keys for label in _declared_labels(key)}


def _nearly_spelled(row: SourceRow) -> str | None:
    """The item of the fuller return whose label this misspells, unless another is as near."""
    words = plain(row.label)
    near = sorted(
        (fuzz.ratio(words, label, score_cutoff=_NEARLY_SPELLED), key)
        for label, key in _labels_without_a_sense().items()
    )
    (next_best, _), (best, key) = near[-2:]
    if best > next_best and _value_fit(row, key) is not None:
        return key
    return None


def fits_of(row: SourceRow, meaning: RowMeaning, declared: Declared) -> dict[str, float]:
    """By item, leaving out those that the row cannot be."""
    fits = {}
    for key, sense in SENSES.items():
        fit = _fit(row, meaning, sense, key in declared.keys)
        if fit is not None:
            fits[key] = fit
    for key in declared.keys:
        is_for_one_sex_only = "sex" in meaning.own_facets and "male" not in key
        if key not in SENSES and not is_for_one_sex_only:
            fits.setdefault(key, _OWN_SUBJECT + _DECLARED)
    misspelled = None if declared.keys else _nearly_spelled(row)
    if misspelled:
        fits[misspelled] = _OWN_SUBJECT + _DECLARED / 2
    return fits
