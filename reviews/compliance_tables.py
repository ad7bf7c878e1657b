"""A round's compliance findings, arranged as pages and reports show them."""

from collections.abc import Mapping
from typing import NamedTuple

from reviews.compliance import AUTOMATIC, REQUIREMENTS, Requirement
from reviews.snapshot import ComplianceLine, FundDetail, FundRecord, Snapshot


class Finding(NamedTuple):
    fund: FundRecord
    line: ComplianceLine

    @property
    def words(self) -> str:
        return REQUIREMENTS[self.line.key].finding_in_words(self.line.met)

    @property
    def is_a_failure(self) -> bool:
        return self.line.met is False and REQUIREMENTS[self.line.key].is_required


class Tally(NamedTuple):
    """One automatic check, over every fund."""

    line: ComplianceLine
    met: int
    not_met: int
    not_shown: int


class ComplianceTables:
    def __init__(self, snapshot: Snapshot, details: Mapping[int, FundDetail]) -> None:
        signed = [fund for fund in snapshot.funds if fund.entry_id in details]
        self.findings = [
            Finding(fund, line) for fund in signed for line in details[fund.entry_id].compliance
        ]
        samples = [fund for fund in signed if details[fund.entry_id].is_sample]
        self.samples = sorted(samples, key=lambda fund: fund.firm)

    @property
    def tallies(self) -> list[Tally]:
        tallies = []
        for key in AUTOMATIC:
            lines = [finding.line for finding in self.findings if finding.line.key == key]
            answers = [line.met for line in lines]
            if lines:
                counts = answers.count(True), answers.count(False), answers.count(None)
                tallies.append(Tally(lines[0], *counts))
        return tallies

    @property
    def sample_rows(self) -> list[tuple[Requirement, list[Finding]]]:
        """Each requirement with the sample funds' findings. An old edition has fewer of them."""
        by_place = {(each.fund.entry_id, each.line.key): each for each in self.findings}
        rows = []
        for key, requirement in REQUIREMENTS.items():
            places = [(fund.entry_id, key) for fund in self.samples]
            if places and all(place in by_place for place in places):
                rows.append((requirement, [by_place[place] for place in places]))
        return rows

    @property
    def failures(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.is_a_failure]
