"""Parameters that a rule book need not state, and the usual ranges that a round may set."""

import pytest

from funds.rulebook import RuleBook, RuleBookError
from submissions.checks import check_return
from submissions.returns import Figure, FundReturn
from tests.figures import EW

HIGHEST = "usual.funding_level_high"


def unusual_items(rules):
    fund_return = FundReturn({("local.funding_level", "current"): Figure(207.0)})
    return [each.item for each in check_return(fund_return, rules) if each.code == "unusual"]


def test_a_rule_book_that_does_not_state_a_later_parameter_has_its_default():
    assert EW.number(HIGHEST) == 200
    assert "usual" not in EW.to_data()


def test_a_changed_default_is_stored():
    changed = RuleBook.from_data(EW.changed({HIGHEST: 250}).to_data())
    assert changed.number(HIGHEST) == 250


def test_a_parameter_of_the_first_release_must_still_be_stated():
    data = EW.to_data()
    del data["asset_shock"]["fall"]
    with pytest.raises(RuleBookError, match=r"asset_shock\.fall is missing"):
        RuleBook.from_data(data)


def test_a_figure_is_unusual_by_its_own_rounds_range():
    assert unusual_items(EW) == ["local.funding_level"]
    assert unusual_items(EW.changed({HIGHEST: 250})) == []
