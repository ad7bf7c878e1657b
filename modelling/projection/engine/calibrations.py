"""The named and dated sets of economic assumptions that a round can be projected on."""

from dataclasses import dataclass
from pathlib import Path

from core.words import listed
from funds.rulebook import RuleBook
from modelling.parameters import BadParameter, as_toml, from_toml

# The parameters that are fitted to GAD's 2022 review. A calibration changes only what it must.
DEFAULT = Path(__file__).with_name("economy.toml").read_text(encoding="utf-8")
GAD_2023, RULE_BOOK = "gad-2023", "rule-book"
CALIBRATIONS = (GAD_2023, RULE_BOOK)
# The name and valuation date of the rule book whose review GAD's mean return belongs to.
_REVIEWED_WITH_GAD_2023 = ("ew-2022", "2022-03-31")
_RULE_BOOK_HEADING = """\
# In % a year. The two median returns are the rule book's, as is the starting gilt yield if it
# gives a risk-free rate. The rest are assumed here.
format = 1
"""


@dataclass(frozen=True)
class Calibration:
    key: str
    name: str
    # The day whose market conditions it reflects, in ISO form.
    date: str
    # The generator's parameters, as TOML.
    economy: str

    def is_changed_by(self, economy: str) -> bool:
        return from_toml(economy) != from_toml(self.economy)


def median_return(economy: str, assets: str) -> float:
    """As a percentage, for "return_seeking" or "defensive" assets."""
    return float(from_toml(economy)[assets]["median"])


def _of_rule_book(rules: RuleBook) -> Calibration:
    tables = from_toml(DEFAULT)
    del tables["format"]
    for assets in ("return_seeking", "defensive"):
        tables[assets]["median"] = rules.number(f"returns.{assets}")
    risk_free = rules.limit("returns.risk_free")
    if risk_free is not None:
        tables["gilt_yield"]["start"] = risk_free
    text = "".join(f"\n[{name}]\n{as_toml(table)}" for name, table in tables.items())
    day = rules.valuation_date.isoformat()
    return Calibration(RULE_BOOK, "The rule book's returns", day, _RULE_BOOK_HEADING + text)


def calibrations_for(rules: RuleBook) -> list[Calibration]:
    """The default comes first."""
    own = _of_rule_book(rules)
    if (rules.name, own.date) != _REVIEWED_WITH_GAD_2023:
        return [own]
    return [Calibration(GAD_2023, "Fitted to GAD's mean return", "2023-03-31", DEFAULT), own]


def calibration_of(rules: RuleBook, key: str = "") -> Calibration:
    """With no key, the rule book's default."""
    offered = calibrations_for(rules)
    for calibration in offered:
        if key in ("", calibration.key):
            return calibration
    keys = listed((each.key for each in offered), "or")
    raise BadParameter(
        f"The rule book {rules.name} has no calibration called “{key[:40]}”: choose {keys}."
    )
