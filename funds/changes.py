"""Changing a round safely: one writer at a time, and the later apps are told afterwards."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import F
from django.dispatch import Signal

from accounts.access import NotNow
from funds.models import Round

round_changed = Signal()
# These three are sent in the transaction that makes the change.
round_opened = Signal()
reference_changed = Signal()
rules_changed = Signal()


@contextmanager
def locked(round_id: int) -> Iterator[Round]:
    """Open a transaction that holds the round's row lock, and give the round freshly read."""
    with transaction.atomic():
        yield Round.objects.select_for_update(no_key=True).get(pk=round_id)


@contextmanager
def editing(round_id: int) -> Iterator[Round]:
    """As `locked`, but refuse a round that is published."""
    with locked(round_id) as round:
        if round.is_published:
            raise NotNow(
                "The round is published, so it cannot change until a reviewer starts a correction."
            )
        yield round


def reassess(round: Round) -> None:
    """Note, in the caller's transaction, that the results must be worked out again."""
    Round.objects.filter(pk=round.pk).update(revision=F("revision") + 1)
    # If the broker is down the sweep finds the raised revision, so the failure is only logged.
    transaction.on_commit(lambda: round_changed.send(Round, round_id=round.pk), robust=True)
