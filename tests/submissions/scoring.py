"""Scoring the reader on a folder of returns.

`files.csv` gives each file's rule book and fund, whether the fund must be chosen (`pick`), and
whether any error is deserved. `expected.csv` gives the figures, each with a `need`: `must` be
read, `may` be read or queried, or `never` be taken without a finding.
"""

import csv
from dataclasses import dataclass
from pathlib import Path

from funds.rulebook import load_rules
from submissions.checks import check_return
from submissions.findings import ERROR
from submissions.proposals import with_proposals_confirmed
from submissions.reading.returns.files import read_returns
from submissions.returns import FundReturn
from tests.figures import CASES, expecting


@dataclass
class Sample:
    path: Path
    rules: str
    fund: str
    must_be_chosen: bool
    deserves_no_error: bool
    figures: list

    def __str__(self):
        return f"{self.path.parent.name}/{self.path.name}"


def _rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def samples_in(*folders):
    samples = []
    for folder in (CASES / name for name in folders):
        expected = _rows(folder / "expected.csv")
        for row in _rows(folder / "files.csv"):
            figures = [each for each in expected if each["file"] == row["file"]]
            chosen = row["pick"] == "yes"
            sound = row["errors"] == "none"
            path = folder / row["file"]
            samples.append(Sample(path, row["rules"], row["fund"], chosen, sound, figures))
    return samples


def _value(fund_return, wanted):
    figure = fund_return.get(wanted["item"], wanted["period"])
    if figure is None:
        return None
    return "n/a" if figure.not_applicable else figure.value


def _agrees(value, wanted):
    if wanted["need"] == "never" or value is None:
        return False
    if wanted["value"] == "text":
        return isinstance(value, str) and value != "n/a" and "_x000" not in value
    if wanted["value"] in ("yes", "no", "n/a"):
        return value == wanted["value"]
    return not isinstance(value, str) and abs(value - float(wanted["value"])) <= 1e-6


def _wrong_in_silence(fund_return, findings, figures):
    queried = {finding.item for finding in findings if finding.code != "missing"}
    taken = [each for each in figures if _value(fund_return, each) is not None]
    return [
        (each["item"], each["period"], _value(fund_return, each))
        for each in taken
        if each["item"] not in queried and not _agrees(_value(fund_return, each), each)
    ]


def faults_in_reading(sample):
    """By kind of fault. It is empty for a file that is read whole."""
    rules = load_rules(sample.rules)
    expected = expecting(chosen=sample.fund if sample.must_be_chosen else None, rules=rules)
    reading = read_returns(sample.path.read_bytes(), sample.path.name, expected, name_by_file=True)
    as_read = reading.funds.get(sample.fund, FundReturn())
    confirmed = with_proposals_confirmed(as_read)
    findings = [*reading.findings, *check_return(confirmed, rules, None)]
    needed = [each for each in sample.figures if each["need"] == "must"]
    errors = [finding.message for finding in findings if finding.severity == ERROR]
    faults = {
        "unread": [each["item"] for each in needed if not _agrees(_value(confirmed, each), each)],
        "misread": _wrong_in_silence(as_read, check_return(as_read, rules, None), sample.figures),
        "wrongly proposed": _wrong_in_silence(confirmed, findings, sample.figures),
        "false errors": errors if sample.deserves_no_error else [],
    }
    return {kind: examples for kind, examples in faults.items() if examples}
