"""`value`, which needs no database, broker or set-up."""

import argparse
from pathlib import Path
from typing import Any

from config.commands.output import (
    CommandRefused,
    Commands,
    add_json_option,
    print_json,
    print_table,
)
from config.commands.return_files import contents, print_findings
from core.words import listed
from modelling.parameters import BadParameter
from modelling.valuation.engine.sensitivities import SENSITIVITIES
from modelling.valuation.readers.improvements import read_improvements
from modelling.valuation.readers.members import MEMBER_LIMITS, read_members
from modelling.valuation.readers.mortality import read_mortality
from submissions.findings import Refused
from submissions.reading.child_process import run_in_child


def add_commands(commands: Commands) -> None:
    parser = commands.add_parser("value", help="value a membership file, in pounds")
    parser.add_argument(
        "members", metavar="MEMBERS", type=Path, help="a table with a row for each member"
    )
    parser.add_argument(
        "--basis", required=True, metavar="FILE", type=Path, help="the assumptions, as TOML"
    )
    parser.add_argument(
        "--sensitivities", action="store_true", help="also vary each main assumption in turn"
    )
    add_json_option(parser)
    parser.set_defaults(run=value_members)


def _basis(path: Path) -> Any:
    from modelling.valuation.engine.assumptions import basis_from_toml, read_assumptions

    given = basis_from_toml(contents(path).decode(errors="replace"))
    name = given.get("mortality")
    if isinstance(name, str):
        table = contents(path.parent / name)
        sheet = str(given.get("mortality_sheet", ""))
        given["mortality"] = run_in_child(read_mortality, table, name, sheet)
    name = given.get("mortality_improvement")
    if isinstance(name, str):
        table = contents(path.parent / name)
        given["mortality_improvement"] = run_in_child(read_improvements, table, name)
    return read_assumptions(given)


def _print(data: dict[str, Any]) -> None:
    print(f"The members' liabilities are £{data['liabilities']['total']:,.2f}.")
    rows = []
    for name, amount in data["liabilities"].items():
        years = data["durations"][name]
        duration = f"{years:.1f}" if years else ""
        rows.append([name.capitalize(), f"£{amount:,.2f}", duration])
    print_table([["Members", "Liabilities", "Duration in years"], *rows], (1, 2))
    if data["future_service_cost"] is not None:
        print(f"A year's new benefits cost {data['future_service_cost']:.4f}% of pay.")
    sensitivities = [
        [name, f"£{varied['liabilities']['total']:,.2f}"]
        for name, varied in data["sensitivities"].items()
    ]
    if sensitivities:
        print("With one assumption changed at a time, the liabilities would be:")
        print_table(sensitivities, (1,))
    if data["taken_as_nil"]:
        print(f"The basis leaves out {listed(data['taken_as_nil'])}, which we took as nil.")
    if data["illustrative"]:
        defaults = listed(data["illustrative"])
        print(f"The result is only illustrative, because it uses our defaults for {defaults}.")


def value_members(options: argparse.Namespace) -> int:
    from modelling.valuation.engine.idle_values import warnings
    from modelling.valuation.engine.valuing import as_arrays, results, value

    try:
        basis = _basis(options.basis)
        path = options.members
        reading = run_in_child(
            read_members, contents(path, MEMBER_LIMITS), path.name, limits=MEMBER_LIMITS
        )
        if reading.findings:
            if options.json:
                print_json({"findings": [finding.to_data() for finding in reading.findings]})
            else:
                print_findings(reading.findings, with_file=True)
            return 1
        members = as_arrays(reading.columns)
        varied_bases = {}
        if options.sensitivities:
            varied_bases = {name: basis.varied(change) for name, change in SENSITIVITIES.items()}
        data = results(value(members, basis), basis)
    except Refused as refusal:
        raise CommandRefused(refusal.message) from refusal
    except BadParameter as error:
        raise CommandRefused(str(error)) from error
    findings = warnings(members, basis.benefits, path.name)
    data["findings"] = [finding.to_data() for finding in findings]
    data["sensitivities"] = {}
    for name, varied_basis in varied_bases.items():
        varied = results(value(members, varied_basis), varied_basis)
        data["sensitivities"][name] = {
            "liabilities": varied["liabilities"],
            "future_service_cost": varied["future_service_cost"],
        }
    if options.json:
        print_json(data)
    else:
        _print(data)
        print_findings(findings, with_file=True)
    return 0
