"""`validate` and `assess`, which need no database, broker or set-up."""

import argparse
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from config.commands.output import CommandRefused, Commands, print_json, print_table
from funds import register
from funds.names import Directory
from funds.reference import Reference
from funds.rulebook import RuleBook, RuleBookError, load_rules
from measures.register import MEASURES
from metrics.case import figures_of
from metrics.engine import FundAssessment, assess_round
from metrics.wording import FLAG_WORDS, outcome_note, show_outcome
from submissions.checks import check_return
from submissions.findings import ERROR, Finding, Place, Refused, has_errors
from submissions.proposals import Proposal, proposals_of, with_proposals_confirmed
from submissions.reading.child_process import run_in_child
from submissions.reading.limits import LIMITS, Limits
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.files import FileReading, read_returns
from submissions.reading.tables.reference import read_reference
from submissions.returns import FundReturn, show
from submissions.spec import ITEMS, PERIODS, PREVIOUS, name_of


def add_return_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", type=Path)
    parser.add_argument(
        "--rules", required=True, metavar="R", help="a shipped rule book's name, or a file"
    )
    parser.add_argument("--fund", metavar="NAME", help="the fund, for a file that names none")
    parser.add_argument(
        "--accept-proposals",
        action="store_true",
        help="take each proposed match as confirmed, which is for a person who has checked them",
    )
    parser.add_argument("--json", action="store_true")


def add_commands(commands: Commands) -> None:
    checking = commands.add_parser("validate", help="read and check returns")
    assessing = commands.add_parser("assess", help="check returns, then compute measures and flags")
    add_return_options(checking)
    add_return_options(assessing)
    assessing.add_argument("--reference", required=True, metavar="FILE", type=Path)
    assessing.add_argument(
        "--intake-closed", action="store_true", help="rank without the funds that have no return"
    )
    checking.set_defaults(run=validate)
    assessing.set_defaults(run=assess)


@dataclass
class Checked:
    rules: RuleBook
    reading: FileReading = field(default_factory=FileReading)
    references: dict[str, Reference] = field(default_factory=dict)
    findings: dict[str, list[Finding]] = field(default_factory=dict)
    proposals: dict[str, list[Proposal]] = field(default_factory=dict)

    @property
    def status(self) -> int:
        return int(any(map(has_errors, (self.reading.findings, *self.findings.values()))))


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
        checked = Checked(rules := load_rules(options.rules))
    except RuleBookError as error:
        raise CommandRefused(f"the rule book cannot be used: {error}") from error
    funds = _read_references(reference, checked) if reference else register.directory([])
    if checked.status:
        return checked
    expected = Expected(rules.year, rules.previous_year, funds, options.fund)
    for path in options.files:
        try:
            checked.reading.merge(
                run_in_child(read_returns, contents(path), path.name, expected, True)
            )
        except Refused as refusal:
            checked.reading.findings.append(refusal.finding(path.name))
    checked.proposals = {name: proposals_of(each) for name, each in checked.reading.funds.items()}
    if options.accept_proposals:
        funds_read = checked.reading.funds.items()
        checked.reading.funds = {name: with_proposals_confirmed(each) for name, each in funds_read}
    for name, found in checked.reading.funds.items():
        checked.findings[name] = check_return(found, rules, checked.references.get(name))
        if reference and name not in checked.references:
            message = f"{name} is not in the reference file: check its name, or give --fund."
            checked.findings[name].insert(
                0, Finding(ERROR, "unknown-fund", message, Place(reference.name))
            )
    return checked


def _data(checked: Checked, details: dict[str, dict[str, Any]]) -> dict[str, Any]:
    return {
        "rules": checked.rules.name,
        "findings": [finding.to_data() for finding in checked.reading.findings],
        "skipped": checked.reading.skipped,
        "funds": [
            {
                "fund": name,
                **details[name],
                "proposals": [each.to_data() for each in checked.proposals[name]],
                "findings": [finding.to_data() for finding in findings],
            }
            for name, findings in checked.findings.items()
        ],
    }


def print_findings(findings: list[Finding], with_file: bool = False) -> None:
    for finding in findings:
        place = finding.place
        where = place.beside(Place()) if with_file else str(place)
        print(f"  {finding.severity}{f' at {where}' if where else ''}: {finding.message}")


def _print(checked: Checked, tables: dict[str, list[list[str]]], right: tuple[int, ...]) -> None:
    print_findings(checked.reading.findings, with_file=True)
    for sheet in checked.reading.skipped:
        print(f"  skipped {sheet}")
    for name, findings in checked.findings.items():
        print(f"\n{name}")
        print_table(tables.get(name, []), right)
        _print_proposals(checked.proposals[name])
        print_findings(findings)


def _print_proposals(proposals: list[Proposal]) -> None:
    for proposal in proposals:
        item = name_of(proposal.item, proposal.period)
        value = show(proposal.figure.value, ITEMS[proposal.item].kind)[:24]
        print(f"  proposed at {proposal.figure.place}: “{proposal.row.label}” is {item}, {value}")


def _value_rows(fund_return: FundReturn, rules: RuleBook) -> list[list[str]]:
    def cell(key: str, period: str) -> str:
        figure = fund_return.get(key, period)
        if figure is None or figure.unreadable:
            return "unreadable" if figure else ""
        return show(figure.value, ITEMS[key].kind)[:24]

    given = [key for key in ITEMS if fund_return.get(key) or fund_return.get(key, PREVIOUS)]
    rows = [[name_of(key)[:76], *(cell(key, period) for period in PERIODS)] for key in given]
    return [["Item", str(rules.year), str(rules.previous_year)], *rows]


def validate(options: argparse.Namespace) -> int:
    checked = check_files(options)
    funds = checked.reading.funds
    if options.json:
        print_json(
            _data(checked, {name: {"values": found.by_item()} for name, found in funds.items()})
        )
    else:
        _print(
            checked,
            {name: _value_rows(found, checked.rules) for name, found in funds.items()},
            (1, 2),
        )
    return checked.status


def _assessment_data(fund: FundAssessment) -> dict[str, Any]:
    return {
        "best_estimate": {"liabilities": fund.liabilities, "employer_cost": fund.employer_cost},
        "maturity": fund.maturity,
        "measures": {key: outcome.to_data() for key, outcome in fund.measures.items()},
    }


def _measure_rows(fund: FundAssessment) -> list[list[str]]:
    rows = [
        [
            MEASURES[key].name,
            show_outcome(key, o),
            str(o.rank or ""),
            FLAG_WORDS[o.flag] + " (close)" * o.close,
            outcome_note(o),
        ]
        for key, o in fund.measures.items()
    ]
    return [["Measure", "Value", "Rank", "Flag", ""], *rows]


def assess(options: argparse.Namespace) -> int:
    checked = check_files(options, options.reference)
    returns = {
        name: figures_of(found)
        for name, found in checked.reading.funds.items()
        if not has_errors(checked.findings[name])
    }
    funds = assess_round(returns, checked.references, checked.rules, options.intake_closed)
    if options.json:
        refused = FundAssessment({}, None, None, None)
        print_json(
            _data(
                checked,
                {name: _assessment_data(funds.get(name, refused)) for name in checked.findings},
            )
        )
    else:
        _print(checked, {name: _measure_rows(fund) for name, fund in funds.items()}, (1, 2))
    return checked.status
