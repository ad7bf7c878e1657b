"""Work for a worker. Its state is in the database, since a broker may lose or repeat a message."""

import logging
from datetime import timedelta
from typing import Any, ClassVar, Self

from django.db import models
from django.db.models import Q
from django.utils import timezone
from kombu.exceptions import OperationalError

log = logging.getLogger(__name__)


def send(task: Any, job_id: int) -> None:
    """Call it outside a transaction. If the broker is down, the sweep finds the job."""
    try:
        task.delay(job_id)
    except OperationalError:
        log.warning("The broker cannot be reached, so %s waits for the sweep", task.name)


class Claimable(models.Model):
    """A record that one worker at a time may work on. A subclass gives it a `state`."""

    # The state in which it waits for a worker, or is being worked on.
    WAITING: ClassVar[str]
    # How long each attempt in turn may take before its worker is taken to be lost.
    SECONDS_PER_ATTEMPT: ClassVar[tuple[int, ...]] = (30, 120, 300)

    attempts = models.PositiveSmallIntegerField(default=0)
    claimed_until = models.DateTimeField(null=True)

    class Meta:
        abstract = True

    @classmethod
    def waiting(cls) -> models.QuerySet[Self]:
        return cls._default_manager.filter(state=cls.WAITING)

    @classmethod
    def unattended(cls) -> models.QuerySet[Self]:
        return cls.waiting().filter(Q(claimed_until=None) | Q(claimed_until__lt=timezone.now()))

    def fields_when_given_up(self) -> dict[str, object]:
        """What to set once the last attempt has been lost."""
        raise NotImplementedError

    def claim(self) -> bool:
        """Whether this worker should do the work."""
        unclaimed = self.unattended().filter(pk=self.pk, attempts=self.attempts)
        if self.attempts >= len(self.SECONDS_PER_ATTEMPT):
            unclaimed.update(**self.fields_when_given_up())
            return False
        until = timezone.now() + timedelta(seconds=self.SECONDS_PER_ATTEMPT[self.attempts])
        return bool(unclaimed.update(attempts=self.attempts + 1, claimed_until=until))

    def end(self, state: str, **fields: object) -> bool:
        """False where another worker ended it first."""
        return bool(self.waiting().filter(pk=self.pk).update(state=state, **fields))


class Job(Claimable):
    """Work that is either done or fails."""

    class State(models.TextChoices):
        WAITING = "waiting"
        DONE = "done"
        FAILED = "failed"

    WAITING = State.WAITING

    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    asked_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True

    @property
    def is_waiting(self) -> bool:
        return self.state == self.State.WAITING

    @property
    def is_done(self) -> bool:
        return self.state == self.State.DONE

    def fields_when_given_up(self) -> dict[str, object]:
        return {"state": self.State.FAILED}
