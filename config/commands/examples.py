"""`examples`, which writes the files that the manual's examples use."""

import argparse
from datetime import date
from pathlib import Path
from typing import NamedTuple

from config.commands.output import CommandRefused, Commands, print_table
from core.words import counted, listed
from funds import register
from funds.rulebook import FOLDER as RULE_BOOKS
from funds.rulebook import load_rules, shipped
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.files import read_returns

_CONFIG = Path(__file__).parents[1]
_PRACTICE = _CONFIG / "demo" / "data" / "practice"
_FUND = "Aldermarsh Pension Fund"


class Example(NamedTuple):
    name: str
    holds: str
    contents: bytes


def add_commands(commands: Commands) -> None:
    parser = commands.add_parser("examples", help="write fictional files to try the commands on")
    parser.add_argument(
        "folder", metavar="DIR", type=Path, help="the folder to write to, which is made if need be"
    )
    parser.set_defaults(run=write_examples)


def _one_return(all_returns: bytes) -> bytes:
    headings, *rows = all_returns.splitlines(keepends=True)
    return b"".join([headings, *(row for row in rows if row.startswith(f"{_FUND},".encode()))])


def _valuation_report(one_return: bytes) -> bytes:
    from config.demo.sample_report import write_sample_report

    rules = load_rules("ew-2022")
    expected = Expected(rules.year, rules.previous_year, register.directory([_FUND]))
    figures = read_returns(one_return, "return.csv", expected).funds[_FUND]
    return write_sample_report(_FUND, figures, rules)


def _members() -> bytes:
    from modelling.valuation.engine.fictional import Summary, fictional_members

    summaries = {
        "active": Summary(number=350, average_age=46, amount=8_400_000),
        "deferred": Summary(number=350, average_age=47, amount=600_000),
        "pensioner": Summary(number=260, average_age=72, amount=1_400_000),
        "dependant": Summary(number=40, average_age=76, amount=120_000),
    }
    return fictional_members(summaries, date(2022, 3, 31), seed=13)


def _examples() -> list[Example]:
    all_returns = (_PRACTICE / "returns.csv").read_bytes()
    one_return = _one_return(all_returns)
    copies = {
        _PRACTICE / "reference.csv": "The reviewers' reference data for those funds",
        _CONFIG / "examples" / "basis.toml": "A basis for valuing the members",
        _CONFIG / "examples" / "file_returns.py": "A script that sends returns to a running site",
        _CONFIG.parent / "modelling/projection/engine/economy.toml": (
            "The projection's calibration gad-2023, to edit"
        ),
    }
    for name in shipped():
        copies[RULE_BOOKS / f"{name}.toml"] = f"The rule book {name}, to edit"
    return [
        Example("return.csv", f"The return of the fictional {_FUND}", one_return),
        Example("valuation-report.pdf", "Its valuation report", _valuation_report(one_return)),
        Example("members.csv", "A thousand fictional members", _members()),
        Example("returns.csv", "The returns of a whole round of fictional funds", all_returns),
        *(Example(path.name, holds, path.read_bytes()) for path, holds in copies.items()),
    ]


def write_examples(options: argparse.Namespace) -> int:
    folder, examples = options.folder, _examples()
    try:
        in_the_way = [each.name for each in examples if (folder / each.name).exists()]
        if in_the_way:
            raise CommandRefused(
                f"nothing was written, because {folder} already holds {listed(in_the_way)}: "
                "give another folder."
            )
        folder.mkdir(parents=True, exist_ok=True)
        for example in examples:
            (folder / example.name).write_bytes(example.contents)
    except OSError as error:
        raise CommandRefused(f"{folder} cannot be written to: {error.strerror}.") from error
    print(f"We wrote {counted(len(examples), 'file')} to {folder.resolve()}.")
    print_table([[example.name, example.holds] for example in examples])
    print("To check a return, go to that folder and run:")
    print("  section13 validate return.csv --rules ew-2022")
    return 0
