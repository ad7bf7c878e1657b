"""`project`, which needs no database, broker or set-up."""

import argparse
import textwrap
from pathlib import Path
from typing import Any

from config.commands.output import CommandRefused, Commands, print_json, print_table
from config.commands.return_files import (
    Checked,
    add_reference_option,
    add_return_options,
    check_files,
    contents,
    print_findings,
)
from core.words import counted
from funds.names import fold
from metrics.case import figures_of
from metrics.wording import outcome_note
from modelling.parameters import BadParameter
from modelling.projection import caveats
from modelling.projection.engine.calibrations import CALIBRATIONS
from modelling.projection.engine.plan import STRATEGIES, Choices, Plan
from modelling.projection.engine.start import Start, starts_of, whole_of
from modelling.projection.scenario_file import read_scenarios
from submissions.findings import ERROR, Finding, Refused, has_errors
from submissions.reading.child_process import run_in_child

_CHOICES = {
    "scenarios": "how many futures to simulate",
    "seed": "the number that fixes the random draws, so that a run can be repeated",
    "buffer": "the funding level above which a surplus is used",
    "cap": "the most that one valuation may change the employer rate, in points of pay",
    "high_rate": "report the chance of an employer rate above this",
    "first_year_return": "the first year's return on assets, if it is known",
}


def add_commands(commands: Commands) -> None:
    parser = commands.add_parser(
        "project", help="project funding levels and employer rates with the asset-liability model"
    )
    add_return_options(parser)
    add_reference_option(parser)
    for name, meaning in _CHOICES.items():
        is_count = name in ("scenarios", "seed")
        default = getattr(Choices, name)
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            type=int if is_count else float,
            metavar="N" if is_count else "PCT",
            default=default,
            help=meaning if default is None else f"{meaning} (default: {default})",
        )
    parser.add_argument(
        "--strategy",
        action="append",
        choices=STRATEGIES,
        help="a way of using a surplus (default: all of them)",
    )
    parser.add_argument(
        "--calibration",
        choices=CALIBRATIONS,
        help="the economic assumptions (default: gad-2023 for ew-2022, and otherwise rule-book)",
    )
    parser.add_argument("--only", metavar="NAME", help="project this fund alone")
    parser.add_argument(
        "--economy", metavar="FILE", type=Path, help="parameters for generating the scenarios"
    )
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
    if not reading.columns:
        return {}
    return running.results(plan, [running.run_given(plan, reading.columns, reading.start_yield)])


def _how_it_was_made(plan: Plan, data: dict[str, Any], is_generated: bool) -> dict[str, Any]:
    stored, beside = plan.to_data(), data.get("beside")
    notes = caveats.of_scenarios(plan, beside) if is_generated else []
    return {
        "calibration": stored["calibration"] if is_generated else None,
        "beside": beside,
        "basis": "local" if plan.start.on_local_basis else "best_estimate",
        "run_off": stored["start"]["run_off"],
        "notes": notes + caveats.of_start(plan),
    }


def _print(data: dict[str, Any]) -> None:
    returns = data["annualised_return"]
    print(
        f"We projected {counted(len(data['funds']), 'fund')} in "
        f"{counted(data['scenarios'], 'scenario')}. "
        f"The assets earn {returns['mean']:.2f}% a year on average."
    )
    for note in data["notes"]:
        print(textwrap.fill(note, 100))
    choices = data["choices"]
    print(
        f"The buffer is a funding level of {choices['buffer']:g}%, and the cap on a change of rate "
        f"is {choices['cap']:g}% of pay.\nTheir defaults are assumed here: the Government "
        "Actuary's Department has not published them."
    )
    print(
        "Each row gives the funding level (%) and the employer rate (% of pay), with the chances "
        "(%) of a\ndeficit and of a high rate. One scenario in 20 is below Low, and one in 20 is "
        "above High."
    )
    keys = ("p5", "p50", "p95", "chance")
    level_headings = ["Level: Low", "Median", "High", "In deficit"]
    rate_headings = ["Rate: Low", "Median", "High", f"Over {choices['high_rate']:g}%"]
    for strategy, series in data["strategies"].items():
        print(f"\n{STRATEGIES[strategy]}")
        rows = [
            [str(level["year"]), *(f"{row[key]:.1f}" for row in (level, rate) for key in keys)]
            for level, rate in zip(series["funding_level"], series["employer_rate"], strict=True)
        ]
        print_table([["Year", *level_headings, *rate_headings], *rows], range(1, 9))


def _starting_points(checked: Checked, only: str | None) -> tuple[dict[str, Start], dict[str, str]]:
    """Where each fund's projection starts, and why each of the other funds is left out."""
    wanted = list({**checked.references, **checked.findings})
    if only:
        wanted = [name for name in wanted if fold(name) == fold(only)]
    faulty = checked.faulty_funds
    sound = {
        name: (figures_of(fund_return), checked.references[name])
        for name, fund_return in checked.reading.funds.items()
        if name in wanted and name not in faulty
    }
    starts, gaps = starts_of(sound, checked.rules)
    why = dict.fromkeys(faulty, "Its return has errors.")
    why |= {name: outcome_note(gap) for name, gap in gaps.items()}
    left_out = {name: why.get(name, "It has no return.") for name in wanted if name not in starts}
    return starts, left_out


def _findings(checked: Checked) -> list[Finding]:
    """All the findings about the files, and only the errors about each fund."""
    findings = list(checked.reading.findings)
    for name in sorted(checked.faulty_funds):
        findings += [finding for finding in checked.findings[name] if finding.severity == ERROR]
    return findings


def _choices(options: argparse.Namespace) -> Choices:
    economy = ""
    if options.economy:
        # A space, so that an empty file is not taken for no file.
        economy = contents(options.economy).decode(errors="replace") or " "
    return Choices(
        **{name: getattr(options, name) for name in _CHOICES},
        strategies=tuple(dict.fromkeys(options.strategy or STRATEGIES)),
        economy=economy,
        calibration=options.calibration or "",
    )


def project(options: argparse.Namespace) -> int:
    checked = check_files(options, options.reference)
    starts, left_out = _starting_points(checked, options.only)
    findings = _findings(checked)
    data: dict[str, Any] = {}
    try:
        choices = _choices(options)
        if starts:
            plan = Plan.of(whole_of([*starts.values()]), choices, checked.rules)
            data = _results(plan, options.scenario_file, findings)
            data |= _how_it_was_made(plan, data, options.scenario_file is None)
    except Refused as refusal:
        raise CommandRefused(refusal.message) from refusal
    except BadParameter as error:
        raise CommandRefused(str(error)) from error
    if not starts and not has_errors(findings):
        message = "No fund named has all that a projection needs."
        findings.append(Finding(ERROR, "nothing-to-project", message))
    # The first strategy's series are repeated at the top level.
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
            print(f"  {name} is left out. {reason}")
        if "strategies" in data:
            _print(data)
    return 1 if has_errors(findings) else 0
