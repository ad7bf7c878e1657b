"""Storing, loading and checking a rule book."""

import pytest

from funds.rulebook import FOLDER, RuleBook, RuleBookError, load_rules
from tests.figures import EW


def test_a_rule_book_survives_being_stored():
    assert RuleBook.from_data(EW.to_data()) == EW


@pytest.mark.parametrize(
    ("key", "value", "problem"),
    [
        ("best_estimate.discount_rate", 0.048, "from 0.25 to 15"),
        ("non_statutory.amber_from", 60, "not be more than .*Red over"),
        ("asset_shock.fall", "off", "must be a number"),
        ("asset_shock.fall", float("nan"), "must be a number"),
        ("valuation.date", "soon", "must be a date"),
        ("asset_shock.amber", 3, "is not a parameter"),
    ],
)
def test_a_faulty_rule_is_refused_by_name(key, value, problem):
    with pytest.raises(RuleBookError, match=f"{key} .*{problem}"):
        EW.changed({key: value})


def test_a_rule_book_can_be_a_file_and_no_parameter_has_a_default(tmp_path):
    shipped = (FOLDER / "ew-2022.toml").read_text()
    path = tmp_path / "own.toml"
    path.write_text(shipped.replace("value = 4.8,", "value = 5.1,"))
    assert load_rules(path).number("best_estimate.discount_rate") == 5.1
    path.write_text("\n".join(line for line in shipped.splitlines() if not line.startswith("fall")))
    with pytest.raises(RuleBookError, match=r"asset_shock\.fall is missing"):
        load_rules(path)
