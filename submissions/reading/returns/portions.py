"""One fund's share of one table, and the return that several such portions make."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from submissions.findings import MOST_FINDINGS, WARNING, Finding, Place, too_many
from submissions.reading.cells import Sheet
from submissions.reading.returns.candidates import Candidate, candidates_of
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.figures import figures_in
from submissions.reading.returns.matching import Matches, match
from submissions.reading.returns.rows import Row, TableRows
from submissions.returns import REMEMBERED, FundReturn, Slot


@dataclass(eq=False)
class Portion:
    sheet: Sheet
    # The fund that the table itself names, if it does.
    fund: str | None
    rows: list[Candidate]
    findings: list[Finding] = field(default_factory=list)

    @cached_property
    def matches(self) -> Matches:
        """Of this table taken alone."""
        return match(self.rows)

    @cached_property
    def slots(self) -> set[Slot]:
        """The items and valuations that it seems to give."""
        matches = self.matches.items()
        return {(key, period) for row, keys in matches for key in keys for period in row.periods}

    @property
    def declared_rows(self) -> list[Candidate]:
        return [row for row in self.rows if row.declared.is_certain]

    @property
    def place(self) -> Place:
        whole = Place(self.sheet.file, self.sheet.name)
        values = (value for row in self.rows for value in row.row.values)
        return next((value.place for value in values), whole)


def portions_of(table: TableRows, expected: Expected) -> list[Portion]:
    rows: dict[str | None, list[Row]] = {}
    for row in table.rows:
        rows.setdefault(row.fund, []).append(row)
    portions = {
        fund: Portion(table.sheet, fund, candidates_of(own, expected)) for fund, own in rows.items()
    }
    for fund, finding in table.findings:
        portions.setdefault(fund, Portion(table.sheet, fund, [])).findings.append(finding)
    return list(portions.values())


def _unknown_label(row: Candidate) -> Finding:
    label = row.row.label[:200]
    message = f"“{label}” is not a known label here, so its value was not read."
    return Finding(WARNING, "unknown-label", message, row.row.place, seen=label)


def _parts(rows: Sequence[Candidate], matches: Matches) -> Iterator[FundReturn]:
    for row in rows:
        keys = matches.get(row, ())
        if keys:
            yield FundReturn(findings=row.faults)
        if row.is_settled:
            yield figures_in(row.row, keys, "" if row.declared.is_certain else REMEMBERED)
        elif row.row.values:
            yield FundReturn(open_rows=[replace(row.row, proposed=keys)])
        elif row.declared.keys:
            yield FundReturn(findings=row.faults)
        else:
            yield FundReturn(findings=[_unknown_label(row)])


def return_from(portions: Sequence[Portion]) -> FundReturn:
    """The portions are one fund's, and their rows are matched together."""
    rows = [row for portion in portions for row in portion.rows]
    matches = portions[0].matches if len(portions) == 1 else match(rows)
    whole = FundReturn(findings=[finding for each in portions for finding in each.findings])
    for part in _parts(rows, matches):
        whole.merge(part)
    unplaced = whole.unplaced_rows
    if len(unplaced) > MOST_FINDINGS:
        whole.open_rows = whole.proposed_rows + unplaced[:MOST_FINDINGS]
        whole.findings.append(too_many(len(unplaced)))
    return whole
