"""How well one row fits each item, by its wording, its section and its unit."""

from functools import cache

from rapidfuzz import fuzz

from submissions.reading.cells import Broken
from submissions.reading.returns.declared import Declared
from submissions.reading.returns.figures import read_cell
from submissions.reading.returns.meanings import plain
from submissions.reading.returns.row_meanings import RowMeaning
from submissions.reading.returns.senses import SENSES, Sense
from submissions.reading.text_shapes import is_phrase
from submissions.reading.values import OtherKindOfUnit, within
from submissions.source_rows import SourceRow
from submissions.spec import ITEMS, SECTION_OF

# A row is proposed only for an item that it fits at least this well.
GOOD_ENOUGH = 0.62

_OWN_SUBJECT, _NEAR_SUBJECT, _FAR_SUBJECT = 1.0, 0.75, 0.55
_FAVOURED, _FAVOURED_ABOVE = 0.2, 0.1
_STRAY, _STRAY_ABOVE = -0.3, -0.15
_SAID = 0.15
_DECLARED = 0.6
_SIMILARITY = 0.15
_NOT_ON_THE_DASHBOARD = -0.15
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


def _twin_fit(meaning: RowMeaning, sense: Sense) -> float | None:
    """Words that tell items apart must agree. They never merely score."""
    fit = 0.0
    for name in _MUST_BE_SAID:
        wanted, said = sense.facets.get(name), meaning.facets.get(name)
        if wanted == "all" and said is None:
            continue
        if wanted and said != wanted:
            return None
        fit += _SAID if wanted else 0
    own = meaning.own_facets
    if "sex" in own and "sex" not in sense.facets:
        return None
    if "status" in own and sense.key.endswith(".liabilities"):
        return None
    if "year" in own and "year" not in sense.facets and not sense.key.startswith("plan."):
        fit -= _SAID if own["year"] == "1" else 1
    wanted, said = sense.facets.get("service"), meaning.facets.get("service")
    if wanted and said:
        return fit + _SAID if said in (wanted, "both") else None
    return fit


def _value_fit(row: SourceRow, key: str) -> float | None:
    """A figure in the wrong kind of unit rules an item out. One that is only unlikely does not."""
    kind, first = ITEMS[key].kind, row.values[0]
    if isinstance(first.cell, Broken):
        return 0
    value = read_cell(row, first, key)
    if kind.unit == "text":
        return 0.1 if is_phrase(first.cell) or value.value is None else None
    if isinstance(value.problem, OtherKindOfUnit):
        return None
    if value.failed:
        return -0.6
    if value.value is None or isinstance(value.value, str):
        return 0
    return 0.1 if within(value.value, kind.usual) else -0.15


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
    return fit if SECTION_OF[sense.key].part == "dashboard" else fit + _NOT_ON_THE_DASHBOARD


@cache
def _labels_without_a_sense() -> dict[str, str]:
    keys = (key for key in ITEMS if key not in SENSES)
    return {label: key for key in keys for label in _declared_labels(key)}


def _nearly_spelled(row: SourceRow) -> str | None:
    """An item of the fuller return whose label has only slipped, and that no other is as near."""
    words = plain(row.label)
    near = sorted(
        (fuzz.ratio(words, label, score_cutoff=_NEARLY_SPELLED), key)
        for label, key in _labels_without_a_sense().items()
    )
    (next_best, _), (best, key) = near[-2:]
    return key if best > next_best and _value_fit(row, key) is not None else None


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
