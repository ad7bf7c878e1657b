import pytest

from calculators.models import UnfundedValuation
from tests.world import text

ANSWERS = {"avc": "£1,088.00", "guarantee": "£286,711.15", "cost-control": "no breach"}
NEW_UNFUNDED = "/calculators/unfunded/new/"


@pytest.mark.parametrize("name", ANSWERS)
def test_a_calculator_opens_with_a_fictional_example_that_can_be_posted_or_cleared(world, name):
    client, address = world.client("sppa"), f"/calculators/{name}/"
    opened = client.get(address)
    assert "fictional" in text(opened)
    assert ANSWERS[name] in text(opened)

    posted = text(client.post(address, opened.context["form"].initial))
    assert ANSWERS[name] in posted
    assert "This is a worked example" not in posted

    empty = client.get(address, {"empty": "yes"})
    assert empty.context["sheet"] is None
    assert list(empty.context["form"].initial) == ["targets"]


def test_the_change_that_the_cost_control_example_suggests_is_a_breach(world):
    client, address = world.client("sppa"), "/calculators/cost-control/"
    typed = client.get(address).context["form"].initial | {"economic_past": "-5"}
    assert "The floor of the cost control corridor is breached" in text(client.post(address, typed))


def test_the_unfunded_example_is_saved_only_when_asked_and_has_no_warning(world):
    client = world.client("sppa")
    typed = client.get(NEW_UNFUNDED).context["form"].initial
    assert "scheme" not in client.get(NEW_UNFUNDED, {"empty": "yes"}).context["form"].initial
    assert not UnfundedValuation.objects.exists()
    sheet = client.post(NEW_UNFUNDED, typed, follow=True).context["sheet"]
    assert sheet.title.startswith("Fictional")
    assert sheet.data["deficit"] == 200
    assert len(sheet.lines) == 2
