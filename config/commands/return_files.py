"""Reading and checking the files that a command is given."""

import argparse
from dataclasses import dataclass, field
from pathlib import Path

from config.commands.output import CommandRefused, add_json_option
from funds import register
from funds.names import Directory
from funds.reference import Reference
from funds.rulebook import RuleBook, RuleBookError, load_rules, shipped
from submissions.checks import check_return
from submissions.findings import ERROR, Finding, Place, Refused, has_errors
from submissions.proposals import Proposal, proposals_of, with_proposals_confirmed
from submissions.reading.child_process import run_in_child
from submissions.reading.limits import LIMITS, Limits
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.files import FileReading, read_returns
from submissions.reading.tables.reference import read_reference


def add_return_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        type=Path,
        help="a valuation report, dashboard or fuller return",
    )
    parser.add_argument(
        "--rules",
        required=True,
        metavar="R",
        help=f"the rule book: {', '.join(shipped())}, or a file of your own",
    )
    parser.add_argument("--fund", metavar="NAME", help="the fund, for a file that names none")
    parser.add_argument(
        "--accept-proposals",
        action="store_true",
        help="take each proposed match as confirmed, which is for a person who has checked them",
    )
    add_json_option(parser)


def add_reference_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--reference",
        required=True,
        metavar="FILE",
        type=Path,
        help="the reviewers' reference data, with a row for each fund",
    )


@dataclass
class Checked:
    """What was read from the files. `findings` and `proposals` are by fund."""

    rules: RuleBook
    reading: FileReading = field(default_factory=FileReading)
    references: dict[str, Reference] = field(default_factory=dict)
    findings: dict[str, list[Finding]] = field(default_factory=dict)
    proposals: dict[str, list[Proposal]] = field(default_factory=dict)

    @property
    def faulty_funds(self) -> set[str]:
        return {name for name, findings in self.findings.items() if has_errors(findings)}

    @property
    def funds_to_confirm(self) -> set[str]:
        return {name for name, each in self.reading.funds.items() if each.proposed_rows}

    @property
    def status(self) -> int:
        """The command's exit status."""
        return 1 if has_errors(self.reading.findings) or self.faulty_funds else 0


def contents(path: Path, limits: Limits = LIMITS) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(max(limits.file_bytes, limits.pdf_bytes) + 1)
    except OSError as error:
        raise Refused(
            "cannot-open", f"{path.name} cannot be opened ({error.strerror}): check its path."
        ) from error
    limits.check_size(len(data), data)
    return data


def _read_references(path: Path, checked: Checked) -> Directory:
    try:
        rows, findings = run_in_child(
            read_reference, contents(path), path.name, ("open", "guarantee")
        )
    except Refused as refusal:
        rows, findings = [], [refusal.finding(path.name)]
    funds = register.directory([row.fund for row in rows])
    for row in rows:
        name = funds.find(row.fund) or row.fund
        if name in checked.references:
            findings.append(
                Finding(ERROR, "conflict", f"{name} has two rows: keep one.", row.place)
            )
        checked.references[name] = Reference(**row.values)
    checked.reading.findings += findings
    return funds


def check_files(options: argparse.Namespace, reference: Path | None = None) -> Checked:
    try:
        rules = load_rules(options.rules)
    except RuleBookError as error:
        raise CommandRefused(f"the rule book cannot be used: {error}") from error
    checked = Checked(rules)
    funds = _read_references(reference, checked) if reference else register.directory([])
    if checked.status:
        return checked
    expected = Expected(rules.year, rules.previous_year, funds, options.fund)
    for path in options.files:
        try:
            reading = run_in_child(read_returns, contents(path), path.name, expected, True)
            checked.reading.merge(reading)
        except Refused as refusal:
            checked.reading.findings.append(refusal.finding(path.name))
    checked.proposals = {name: proposals_of(each) for name, each in checked.reading.funds.items()}
    if options.accept_proposals:
        funds_read = checked.reading.funds.items()
        checked.reading.funds = {name: with_proposals_confirmed(each) for name, each in funds_read}
    for name, fund_return in checked.reading.funds.items():
        checked.findings[name] = check_return(fund_return, rules, checked.references.get(name))
        if reference and name not in checked.references:
            message = f"{name} is not in the reference file: check its name, or give --fund."
            checked.findings[name].insert(
                0, Finding(ERROR, "unknown-fund", message, Place(reference.name))
            )
    return checked


def print_findings(findings: list[Finding], with_file: bool = False) -> None:
    for finding in findings:
        place = finding.place
        where = place.beside(Place()) if with_file else str(place)
        at = f" at {where}" if where else ""
        print(f"  {finding.severity.capitalize()}{at}: {finding.message}")
