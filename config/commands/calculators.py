"""`avc`, `guarantee` and `cost-control`, which need no database, broker or set-up."""

import argparse
from importlib import import_module

from calculators import avc, cost_control, guarantee
from calculators.fields import Impossible
from config.commands.output import (
    CommandRefused,
    Commands,
    add_json_option,
    print_json,
    print_table,
)

_COMMANDS = {
    "avc": ("work out the pension that additional voluntary contributions (AVCs) buy", avc.FIELDS),
    "guarantee": ("work out a guarantor's contributions", guarantee.FIELDS),
    "cost-control": ("run an unfunded scheme's cost control test", cost_control.FIELDS),
}
_METAVARS = {"£": "POUNDS", "£m": "M", "%": "PCT", "table": "LINES"}


def add_commands(commands: Commands) -> None:
    for name, (words, fields) in _COMMANDS.items():
        parser = commands.add_parser(name, help=words)
        for field in fields:
            option = f"--{field.name.replace('_', '-')}"
            help = f"{field.label}. {field.help}".replace("%", "%%")
            if field.unit == "yes/no":
                parser.add_argument(option, action="store_true", help=help)
            else:
                shown = _METAVARS.get(field.unit, field.unit.upper())
                parser.add_argument(option, required=field.required, metavar=shown, help=help)
        add_json_option(parser)
        parser.set_defaults(run=calculate, calculator=name.replace("-", "_"))


def calculate(options: argparse.Namespace) -> int:
    try:
        sheet = import_module(f"calculators.sheets.{options.calculator}").sheet(vars(options))
    except Impossible as refusal:
        raise CommandRefused(str(refusal)) from refusal
    if options.json:
        print_json(sheet.data)
        return 0
    print(*sheet.lines, "", sep="\n")
    tables = (exhibit.table for exhibit in sheet.exhibits)
    steps = next(table for table in tables if table.columns[0].heading == "Step")
    print_table([[step, result, how] for step, how, result in steps.rows], (1,))
    return 0
