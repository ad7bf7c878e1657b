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


class Job(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting"
        DONE = "done"
        FAILED = "failed"

    # Seconds before each attempt is given up for lost.
    CLAIMS: ClassVar[tuple[int, ...]] = (30, 120, 300)

    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    claimed_until = models.DateTimeField(null=True)
    asked_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True

    @property
    def is_waiting(self) -> bool:
        return self.state == self.State.WAITING

    @property
    def is_done(self) -> bool:
        return self.state == self.State.DONE

    @classmethod
    def unattended(cls) -> models.QuerySet[Self]:
        free = Q(claimed_until=None) | Q(claimed_until__lt=timezone.now())
        return cls._default_manager.filter(free, state=cls.State.WAITING)

    def claim(self) -> bool:
        """Whether this worker should do it. After the last attempt is lost, the job has failed."""
        mine = self.unattended().filter(pk=self.pk, attempts=self.attempts)
        if self.attempts >= len(self.CLAIMS):
            mine.update(state=self.State.FAILED)
            return False
        until = timezone.now() + timedelta(seconds=self.CLAIMS[self.attempts])
        return bool(mine.update(attempts=self.attempts + 1, claimed_until=until))

    def end(self, state: str, **fields: object) -> bool:
        """False where another worker ended it first."""
        waiting = type(self)._default_manager.filter(pk=self.pk, state=self.State.WAITING)
        return bool(waiting.update(state=state, **fields))
