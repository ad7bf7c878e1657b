"""A table's rows made ready for matching: dated, and with what is already known of each."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from submissions.findings import WARNING, Finding
from submissions.reading.returns.declared import Declared, declared_for
from submissions.reading.returns.expected import Expected, Valuations
from submissions.reading.returns.labels import YEARS, find_label
from submissions.reading.returns.meanings import meaning_of
from submissions.reading.returns.row_meanings import RowMeaning, meaning_of_row
from submissions.reading.returns.rows import Row, RowValue
from submissions.reading.returns.scoring import fits_of
from submissions.reading.returns.wordings import heading_of, wording_of
from submissions.reading.units import split_unit
from submissions.source_rows import SourceRow, SourceValue
from submissions.spec import CURRENT, ITEMS, PREVIOUS

_LONGEST_SHOWN = 300


@dataclass(eq=False)
class Candidate:
    row: SourceRow
    declared: Declared
    valuations: Valuations
    # What is wrong with the row's columns, which matters only if it turns out to be an item.
    faults: list[Finding] = field(default_factory=list)
    meaning: RowMeaning | None = None
    # The items that the firm has confirmed for this wording. None at all means "not needed".
    remembered: tuple[str, ...] | None = None

    @property
    def is_settled(self) -> bool:
        return self.declared.is_certain or self.remembered is not None

    @property
    def settled_keys(self) -> tuple[str, ...]:
        if self.declared.is_certain:
            return self.declared.keys
        return self.remembered or ()

    @property
    def periods(self) -> set[str]:
        return {value.period for value in self.row.values}

    @cached_property
    def fits(self) -> dict[str, float]:
        if self.meaning is None or not self.row.values:
            return {}
        fits = fits_of(self.row, self.meaning, self.declared)
        return {key: fit for key, fit in fits.items() if self.valuations.asks_for(key)}


def _period_by_declared_label(
    row: Row, value: RowValue, expected: Expected
) -> str | Finding | None:
    """A declared label matches with any year in it, so check for the last valuation's year."""
    last = str(expected.previous_year)
    if last not in row.label or "since" in row.label or YEARS.findall(row.label) != [last]:
        return None
    ending = re.search(rf"{last}(/\d\d)?( valuation)?\W*$", split_unit(row.label)[0], re.IGNORECASE)
    if ending and not value.dated_by_column:
        return PREVIOUS
    message = (
        f"The label says {last}, but its figure was read as {expected.year}'s: check which it is."
    )
    return Finding(WARNING, "year-in-label", message, row.place, seen=row.label[:200])


def _period_by_label(
    row: Row, value: RowValue, declared: Declared, expected: Expected
) -> str | Finding | None:
    label = find_label(row.label)
    if label and label.period:
        return label.period
    if value.period != CURRENT:
        return None
    if declared.keys:
        return _period_by_declared_label(row, value, expected)
    looks_back = meaning_of(row.label, expected.valuations).is_about_previous_valuation
    return PREVIOUS if looks_back and len(row.values) == 1 else None


def _dated(row: Row, declared: Declared, expected: Expected) -> Candidate:
    values, faults = [], []
    for value in row.values:
        if isinstance(value.period, Finding):
            faults.append(value.period)
            continue
        by_label = _period_by_label(row, value, declared, expected)
        if isinstance(by_label, Finding):
            faults.append(by_label)
        period = by_label if isinstance(by_label, str) else value.period
        values.append(SourceValue(value.cell, value.place, period, value.wider_unit))
    values.sort(key=lambda value: value.period != CURRENT)
    label = f"{row.label} ({row.qualifier})" if row.qualifier else row.label
    source = SourceRow(
        label[:_LONGEST_SHOWN],
        row.place,
        tuple(values),
        unit=row.unit,
        decimal_commas=row.decimal_commas,
        unit_note=row.unit_note,
        odd_unit=row.odd_unit,
    )
    return Candidate(source, declared, expected.valuations, faults)


def _recall(wording: str, expected: Expected) -> tuple[str, ...] | None:
    if wording not in expected.wordings:
        return None
    keys = tuple(expected.wordings[wording].split())
    if all(key in ITEMS and expected.valuations.asks_for(key) for key in keys):
        return keys
    return None


def candidates_of(rows: Iterable[Row], expected: Expected) -> list[Candidate]:
    """`rows` are one fund's, from one table."""
    candidates = []
    times_seen: Counter[str] = Counter()
    for row in rows:
        candidate = _dated(row, declared_for(row, expected.valuations), expected)
        candidates.append(candidate)
        if candidate.declared.is_certain:
            continue
        candidate.meaning = meaning_of_row(row, expected.valuations)
        wording = wording_of(row, candidate.meaning, expected)
        if wording:
            # A table may use the same words twice, and only their order tells them apart.
            times_seen[wording] += 1
            wording = f"{wording}|{times_seen[wording]}"
        heading = heading_of(row, expected)[:_LONGEST_SHOWN]
        candidate.row = replace(candidate.row, wording=wording, heading=heading)
        candidate.remembered = _recall(wording, expected)
    return candidates
