"""A script with only the first release's routes and fields still publishes the demonstration."""

from django.test import Client

from accounts import tokens
from accounts.models import User
from config.demo.loading import load_demonstration
from funds.seeding import load_register


def api_as(username):
    secret = tokens.issue(None, User.objects.get(username=username), "tests", 1)
    return Client(headers={"Authorization": f"Token {secret}"})


def post(client, route, **fields):
    response = client.post(f"/api/v1/{route}", fields, "application/json")
    assert response.status_code == 200, response.content
    return response.json()


def take_to_publication(slug, first, second):
    post(first, f"rounds/{slug}/state/", action="close")
    listing = first.get(
        f"/api/v1/rounds/{slug}/flags/", {"state": "open", "page_size": 1000}
    ).json()
    assert listing["next"] is None
    undecided = [flag for flag in listing["results"] if flag["needs_decision"]]
    greens = [flag["id"] for flag in undecided if flag["flag"] == "green"]
    post(first, f"rounds/{slug}/approve-greens/", ids=greens)
    for flag in undecided:
        if flag["id"] not in greens:
            post(first, f"flags/{flag['id']}/propose/", flag=flag["flag"], reason="It stands.")
            post(second, f"flags/{flag['id']}/approve/")
    post(first, f"rounds/{slug}/state/", action="release")
    return post(first, f"rounds/{slug}/state/", action="publish")


def test_both_practice_rounds_are_published(commits):
    load_register()
    load_demonstration()
    first, second = api_as("reviewer"), api_as("reviewer2")
    for slug in ("practice", "practice-scotland"):
        assert take_to_publication(slug, first, second)["state"] == "published"
