"""`validate` and `assess`, which need no database, broker or set-up."""

import argparse
from typing import Any

from config.commands.output import Commands, print_json, print_table
from config.commands.return_files import (
    Checked,
    add_reference_option,
    add_return_options,
    check_files,
    print_findings,
)
from funds.rulebook import RuleBook
from measures.register import MEASURES
from metrics.case import figures_of
from metrics.engine import FundAssessment, assess_round
from metrics.engine.position import on_pay
from metrics.wording import FLAG_WORDS, outcome_note
from metrics.yardstick import yardstick_for
from submissions.findings import has_errors
from submissions.proposals import Proposal
from submissions.returns import FundReturn, show
from submissions.spec import ITEMS, PERIODS, PREVIOUS, name_of
from submissions.summaries import funds_read_in_words


def add_commands(commands: Commands) -> None:
    checking = commands.add_parser("validate", help="read and check returns")
    assessing = commands.add_parser(
        "assess", help="check returns, then work out measures and flags"
    )
    add_return_options(checking)
    add_return_options(assessing)
    add_reference_option(assessing)
    assessing.add_argument(
        "--intake-closed", action="store_true", help="rank without the funds that have no return"
    )
    checking.set_defaults(run=validate)
    assessing.set_defaults(run=assess)


def _data(checked: Checked, details: dict[str, dict[str, Any]]) -> dict[str, Any]:
    return {
        "rules": checked.rules.name,
        **({"notice": checked.rules.caveat} if checked.rules.caveat else {}),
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


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width - 1].rstrip()}…"


def _summary(checked: Checked) -> str:
    return funds_read_in_words(
        len(checked.findings),
        len(checked.faulty_funds),
        len(checked.funds_to_confirm),
        checked.reading.findings,
    )


def _print(checked: Checked, tables: dict[str, list[list[str]]], right: tuple[int, ...]) -> None:
    print(_summary(checked))
    if checked.rules.caveat:
        print(checked.rules.caveat)
    print_findings(checked.reading.findings, with_file=True)
    for sheet in checked.reading.skipped:
        print(f"  We did not read {sheet}.")
    for name, findings in checked.findings.items():
        print(f"\n{name}")
        print_table(tables.get(name, []), right)
        _print_proposals(checked.proposals[name], name in checked.funds_to_confirm)
        print_findings(findings)
    if checked.findings:
        print("\nSAB is the Scheme Advisory Board, whose basis is the same for every fund.")


def _print_proposals(proposals: list[Proposal], are_left_out: bool) -> None:
    opening = "To confirm" if are_left_out else "Accepted"
    for proposal in proposals:
        item = name_of(proposal.item, proposal.period)
        value = _cut(show(proposal.figure.value, ITEMS[proposal.item].kind), 24)
        print(
            f"  {opening} at {proposal.figure.place}: we think that “{proposal.row.label}” "
            f"means “{item}”. The file gives {value}."
        )
    if are_left_out:
        print("  A match is left out until you have checked it, and added --accept-proposals.")


def _value_rows(fund_return: FundReturn, rules: RuleBook) -> list[list[str]]:
    def cell(key: str, period: str) -> str:
        figure = fund_return.get(key, period)
        if figure is None:
            return ""
        if figure.unreadable:
            return "unreadable"
        return _cut(show(figure.value, ITEMS[key].kind), 24)

    given = [key for key in ITEMS if fund_return.get(key) or fund_return.get(key, PREVIOUS)]
    rows = [[_cut(name_of(key), 76), *(cell(key, period) for period in PERIODS)] for key in given]
    return [["Item", str(rules.year), str(rules.previous_year)], *rows]


def validate(options: argparse.Namespace) -> int:
    checked = check_files(options)
    funds = checked.reading.funds
    if options.json:
        values = {name: {"values": fund_return.by_item()} for name, fund_return in funds.items()}
        print_json(_data(checked, values))
    else:
        tables = {
            name: _value_rows(fund_return, checked.rules) for name, fund_return in funds.items()
        }
        _print(checked, tables, (1, 2))
    return checked.status


def _assessment_data(fund: FundAssessment) -> dict[str, Any]:
    return {
        "best_estimate": {"liabilities": fund.liabilities, "employer_cost": fund.employer_cost},
        "maturity": fund.maturity,
        "measures": {key: outcome.to_data() for key, outcome in fund.measures.items()},
    }


def _measure_rows(name: str, fund: FundAssessment, checked: Checked) -> list[list[str]]:
    is_on_pay = on_pay(checked.references[name], checked.rules)
    rows = [["Measure", "Value", "Rank", "Flag", ""]]
    for key, outcome in fund.measures.items():
        flag = FLAG_WORDS[outcome.flag]
        if outcome.close:
            flag += " (near a threshold)"
        value = str(yardstick_for(checked.rules, key, is_on_pay).show(outcome))
        rows.append(
            [MEASURES[key].name, value, str(outcome.rank or ""), flag, outcome_note(outcome)]
        )
    return rows


def assess(options: argparse.Namespace) -> int:
    checked = check_files(options, options.reference)
    returns = {
        name: figures_of(fund_return)
        for name, fund_return in checked.reading.funds.items()
        if not has_errors(checked.findings[name])
    }
    funds = assess_round(returns, checked.references, checked.rules, options.intake_closed)
    if options.json:
        refused = FundAssessment({}, None, None, None)
        details = {name: _assessment_data(funds.get(name, refused)) for name in checked.findings}
        print_json(_data(checked, details))
    else:
        tables = {name: _measure_rows(name, fund, checked) for name, fund in funds.items()}
        _print(checked, tables, (2,))
    return checked.status
