"""The order of the review queue, its filters, and the next fund."""

from tests.world import OWN, RIVAL, SECOND, THIN, UNDERFUNDED


def queued(client, **filters):
    return [item.fund.name for item in client.get("/rounds/trial/queue/", filters).context["items"]]


def test_the_queue_is_worst_first_with_filters_assignment_and_a_next_fund(world):
    world.file(world.own, assets=5000)
    world.file(world.second, assets=THIN)
    world.file(world.rival, assets=UNDERFUNDED, rate=15)
    client = world.client("reviewer")
    assert queued(client, flag="red") == [RIVAL]
    assert queued(client, firm="Birchwood Consulting") == [RIVAL]
    assert queued(client, q="BIRCH") == [RIVAL]
    assert queued(client) == [RIVAL, SECOND, OWN]
    onward = [
        client.get("/rounds/trial/queue/next/", {"after": after}).url
        for after in ("", world.rival.fund.slug, world.second.fund.slug)
    ]
    assert onward == [entry.url("decide-fund") for entry in (world.rival, world.second, world.own)]
    client.post("/rounds/trial/queue/", {"entry": world.second.pk, "reviewer": world.reviewer2.pk})
    assert client.get(
        "/rounds/trial/queue/next/", {"after": world.rival.fund.slug}
    ).url == world.own.url("decide-fund")
    assert queued(client, assigned=world.reviewer2.pk) == [SECOND]
    assert queued(client, assigned="nobody") == [RIVAL, OWN]
    world.decide_all()
    assert queued(client) == []
