"""`project`, which needs no database, broker or set-up."""

import argparse
from pathlib import Path
from typing import Any

from config.commands.output import CommandRefused, Commands, print_json, print_table
from config.commands.returns import add_return_options, check_files, contents, print_findings
from funds.names import fold
from metrics.case import figures_of
from metrics.wording import outcome_note
from modelling.parameters import BadParameter
from modelling.projection.engine.plan import STRATEGIES, Choices, Plan
from modelling.projection.engine.start import starts_of, whole_of
from modelling.projection.scenario_file import read_scenarios
from submissions.findings import ERROR, Finding, Refused, has_errors
from submissions.reading.child_process import run_in_child

_CHOICES = ("scenarios", "seed", "buffer", "cap", "high_rate", "first_year_return")


def add_commands(commands: Commands) -> None:
    parser = commands.add_parser("project", help="run the asset-liability model")
    add_return_options(parser)
    parser.add_argument("--reference", required=True, metavar="FILE", type=Path)
    for name in _CHOICES:
        kind, shown = (int, "N") if name in ("scenarios", "seed") else (float, "PCT")
        default = getattr(Choices, name)
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            type=kind,
            metavar=shown,
            default=default,
            help="if it is known" if default is None else f"our default: {default}",
        )
    parser.add_argument("--strategy", action="append", choices=STRATEGIES, help="default: all")
    parser.add_argument("--only", metavar="NAME", help="project this fund alone")
    parser.add_argument("--economy", metavar="FILE", type=Path, help="the generator's parameters")
    parser.add_argument("--scenario-file", metavar="FILE", type=Path, help="your own scenarios")
    parser.set_defaults(run=project)


def _results(plan: Plan, path: Path | None, findings: list[Finding]) -> dict[str, Any]:
    from modelling.projection.engine import running

    if path is None:
        return running.run(plan)
    reading = run_in_child(
        read_scenarios, contents(path), path.name, plan.year, running.start_yield(plan)
    )
    findings += reading.findings
    return (
        running.results(plan, [running.run_given(plan, reading.columns, reading.start_yield)])
        if reading.columns
        else {}
    )


def _print(data: dict[str, Any]) -> None:
    returns = data["annualised_return"]
    print(
        f"Funds: {len(data['funds'])}. Scenarios: {data['scenarios']:,}. Mean annualised return: "
        f"{returns['mean']:.2f}%."
    )
    print(
        f"The buffer is {data['choices']['buffer']:g}% and the cap {data['choices']['cap']:g}% of "
        "pay. "
        "GAD gives neither, so their defaults are ours."
    )
    keys = ("p5", "p50", "p95", "chance")
    high = f"Over {data['choices']['high_rate']:g}%"
    for strategy, series in data["strategies"].items():
        print(f"\n{STRATEGIES[strategy]}")
        rows = [
            [str(level["year"]), *(f"{row[key]:.1f}" for row in (level, rate) for key in keys)]
            for level, rate in zip(series["funding_level"], series["employer_rate"], strict=True)
        ]
        headings = [
            "Year",
            "Level p5",
            "median",
            "p95",
            "In deficit",
            "Rate p5",
            "median",
            "p95",
            high,
        ]
        print_table([headings, *rows], range(1, 9))


def project(options: argparse.Namespace) -> int:
    checked = check_files(options, options.reference)
    faulty = {name for name, findings in checked.findings.items() if has_errors(findings)}
    wanted = [
        n
        for n in {**checked.references, **checked.findings}
        if not options.only or fold(n) == fold(options.only)
    ]
    sound = {
        name: (figures_of(found), checked.references[name])
        for name, found in checked.reading.funds.items()
        if name in wanted and name not in faulty
    }
    starts, gaps = starts_of(sound, checked.rules)
    why = dict.fromkeys(faulty, "Its return has errors.") | {
        n: outcome_note(g) for n, g in gaps.items()
    }
    left_out = {name: why.get(name, "It has no return.") for name in wanted if name not in starts}
    findings = [
        *checked.reading.findings,
        *(f for name in sorted(faulty) for f in checked.findings[name] if f.severity == ERROR),
    ]
    data: dict[str, Any] = {}
    try:
        choices = Choices(
            **{name: getattr(options, name) for name in _CHOICES},
            strategies=tuple(dict.fromkeys(options.strategy or STRATEGIES)),
            economy=contents(options.economy).decode(errors="replace") or " "
            if options.economy
            else "",
        )
        if starts:
            data = _results(
                Plan.of(whole_of([*starts.values()]), choices, checked.rules),
                options.scenario_file,
                findings,
            )
    except (BadParameter, Refused) as error:
        raise CommandRefused(error.message if isinstance(error, Refused) else str(error)) from error
    if not starts and not has_errors(findings):
        findings.append(
            Finding(ERROR, "nothing-to-project", "No fund named has all that a projection needs.")
        )
    data |= next(iter(data.get("strategies", {}).values()), {})
    data |= {
        "choices": {name: getattr(choices, name) for name in _CHOICES},
        "funds": list(starts),
        "left_out": left_out,
    }
    if options.json:
        print_json(data | {"findings": [finding.to_data() for finding in findings]})
    else:
        print_findings(findings, with_file=True)
        for name, reason in left_out.items():
            print(f"  left out {name}: {reason}")
        if "strategies" in data:
            _print(data)
    return int(has_errors(findings))
