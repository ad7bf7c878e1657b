import pytest

from funds import rounds
from funds.parameters import PARAMETERS
from reviews.rule_sections import value_in_words
from tests.reviews.test_rounds import open_2025, rules_form
from tests.world import text

DISCOUNT_RATE, EARNINGS = "best_estimate.discount_rate", "best_estimate.earnings_growth"


def save(client, address, changes):
    form = rules_form(client, address, **changes)
    preview = client.post(address, form)
    client.post(address, form | {"confirm": preview.context["shown"]})
    return preview


def test_carried_over_assumptions_come_first_and_each_is_confirmed_or_updated(world):
    round = open_2025(world)
    client, book = world.client("reviewer"), f"/rounds/{round.slug}/rules/"
    assert text(client.get(book)).count("Not yet confirmed") == 6
    assert "Update or confirm these six assumptions" in text(client.get(f"{book}edit/"))

    preview = save(client, f"{book}edit/", {f"confirm-{EARNINGS}": "on", DISCOUNT_RATE: "5.1"})
    assert "4 assumptions would still need confirming" in text(preview)
    rules = round.rule_books.get(number=2).rules
    assert len(rules.unconfirmed) == 4
    assert rules.values[EARNINGS] == round.rule_books.get(number=1).rules.values[EARNINGS]
    assert rules.sources[EARNINGS].startswith("confirmed by a reviewer, and carried over from 2022")
    assert rules.sources[DISCOUNT_RATE] == rounds.REVIEWERS_OWN


def test_every_parameter_has_one_box_whether_or_not_it_needs_confirming(world):
    page = text(world.client("reviewer").get(f"/rounds/{open_2025(world).slug}/rules/edit/"))
    assert [key for key in PARAMETERS if page.count(f'name="{key}"') != 1] == []


def test_sources_are_written_out_on_the_page_and_stay_as_they_were_stored(world):
    client, address = world.client("reviewer"), "/rounds/trial/rules/edit/"
    for page in (address, "/rounds/trial/rules/"):
        assert "aragraph C.27 of GAD&#x27;s 2022 review" in text(client.get(page))
        assert "EW C.27" not in text(client.get(page))
    before = world.round.rules.sources
    save(client, address, {f"source-{EARNINGS}": "GAD's later note"})
    after = world.round.rule_books.get(number=2).rules.sources
    assert after == {**before, EARNINGS: "GAD's later note"}


def test_a_section_unfolds_for_an_error_or_a_change(world):
    client, address = world.client("reviewer"), "/rounds/trial/rules/edit/"
    assert text(client.get(address)).count('"fold" open') == 1
    changes = {"asset_shock.fall": "lots", "usual.life_low": "16"}
    page = text(client.post(address, rules_form(client, address, **changes)))
    assert page.count('"fold" open') == 3
    assert 'value="lots"' in page


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        (DISCOUNT_RATE, 4.8, "4.8% a year"),
        ("valuation.date", "2022-03-01", "1 March 2022"),
        ("valuation.spread_years", 20, "20 years"),
        ("usual.surplus_low", -20000, "-£20,000m"),
        ("asset_shock.red_over", "off", "Not used"),
        ("mix.equities", "return_seeking", "Return-seeking"),
    ],
)
def test_a_value_is_given_with_its_unit(key, value, words):
    assert value_in_words(PARAMETERS[key], value) == words
