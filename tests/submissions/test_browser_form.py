from submissions.models import Draft, Submission
from tests.figures import full_return, long_file
from tests.world import OWN, text


def opened(client, world, key):
    page = client.get(world.own.url("draft-section", key))
    return {name: value or "" for name, value in page.context["form"].data.items()} | {
        "seen": page.context["seen"]
    }


def save(client, world, key, typed, form=None):
    return client.post(
        world.own.url("draft-section", key), (form or opened(client, world, key)) | typed
    )


def test_a_return_is_filled_in_from_nothing_a_section_at_a_time(world):
    client = world.client("actuary")
    page = save(
        client,
        world,
        "local",
        {"local.assets-current": "£1.2bn", "local.discount_rate_past-current": "0.044"},
    )
    assert "looks like a fraction" in text(page)
    assert opened(client, world, "local")["local.discount_rate_past-current"] == "0.044"
    save(
        client,
        world,
        "local",
        {"local.liabilities-current": "1,000", "local.discount_rate_past-current": "4.4"},
    )
    assert not Submission.objects.exists()
    for _ in range(2):
        client.post(world.own.url("draft"), {"action": "finish"})
    version = Submission.objects.get()
    assert version.fund_return.values() == {
        "local.assets": 1200,
        "local.liabilities": 1000,
        "local.discount_rate_past": 4.4,
    }
    assert not version.has_errors
    assert not Draft.objects.exists()


def test_correcting_an_upload_keeps_the_cells_of_what_was_left_alone(world):
    world.send(long_file({OWN: full_return() | {"sab.assets": ("#REF!", "")}}))
    client = world.client("actuary")
    assert "#REF!" in text(client.get(world.own.url("draft")))
    save(client, world, "sab", {"sab.assets-current": "4253.8"})
    client.post(world.own.url("draft"), {"action": "finish"})
    version = Submission.objects.get(number=2)
    assert version.findings == []
    assert [
        str(version.fund_return.get(key).place) for key in ("sab.assets", "sab.liabilities")
    ] == [
        "the browser form",
        "C16",
    ]


def test_a_colleagues_change_is_not_overwritten_unseen_and_neither_is_lost(world):
    client = world.client("actuary")
    stale = opened(client, world, "sab")
    save(client, world, "sab", {"sab.assets-current": "100"})
    page = text(save(client, world, "sab", {"sab.assets-current": "222"}, stale))
    assert "Someone else changed this section" in page
    assert 'value="222"' in page
    assert Draft.objects.get().typed["sab"]["sab.assets-current"] == "100"
