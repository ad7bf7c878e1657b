"""Long calculations, shared among workers in parts. A part may be lost or done twice."""

import logging
from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import Any

from django.db import InterfaceError, OperationalError, transaction
from django.dispatch import Signal

from accounts.access import ACTUARY, REVIEWER, NotNow, require
from accounts.models import User
from modelling.models import Run, RunPart
from modelling.parameters import BadParameter
from submissions.findings import ERROR, Finding, Refused

log = logging.getLogger(__name__)
run_started = Signal()

MOST_AT_ONCE = 5
_RUN_FAILED = Finding(
    ERROR, "run-failed", "The run failed through a fault in this service. Try it again."
)


class FileHasErrors(Exception):
    """A run's file has errors."""

    def __init__(self, findings: list[Finding]) -> None:
        self.findings = findings


# The module that has each kind of run's `do_part` and `finish`.
_CALCULATIONS = {
    "projection": "modelling.projection.projections",
    "valuation": "modelling.valuation.valuations",
}


@transaction.atomic
def begin(run: Run, parts: int) -> Run:
    if Run.objects.filter(by=run.by, state=Run.State.RUNNING).count() >= MOST_AT_ONCE:
        raise NotNow(f"You have {MOST_AT_ONCE} runs under way. Wait for one to end, or cancel one.")
    run.parts_in_all = parts
    run.save()
    RunPart.objects.bulk_create(RunPart(run=run, number=number) for number in range(parts))
    run.record(run.by, f"Started {run}.")
    transaction.on_commit(lambda: run_started.send(Run, run=run), robust=True)
    return run


@transaction.atomic
def _end(run: Run, state: str, findings: Iterable[Finding] = (), **fields: Any) -> bool:
    """Returns False if the run had already ended."""
    finding_data = [finding.to_data() for finding in findings]
    if finding_data:
        fields["finding_data"] = finding_data
    ended = Run.objects.filter(pk=run.pk, state=Run.State.RUNNING).update(state=state, **fields)
    run.parts.all().delete()
    return bool(ended)


def cancel(user: User, run: Run) -> None:
    require(user, ACTUARY, REVIEWER)
    if _end(run, Run.State.CANCELLED):
        run.record(user, f"Cancelled {run}.")


def _data_of_parts(run: Run) -> Iterator[bytes]:
    """In order, and fetched one at a time to save memory."""
    for number in range(run.parts_in_all):
        yield bytes(run.parts.values_list("data", flat=True).get(number=number) or b"")


def _advance(run: Run) -> bool:
    calculation = import_module(_CALCULATIONS[run.kind])
    waiting = RunPart.unattended().filter(run=run).order_by("number")
    for part in waiting:
        if part.claim():
            part.end(RunPart.State.DONE, data=calculation.do_part(run, part.number))
            break
    states = list(run.parts.values_list("state", flat=True))
    if RunPart.State.FAILED in states:
        _end(run, Run.State.FAILED, [_RUN_FAILED])
    elif states.count(RunPart.State.DONE) == run.parts_in_all:
        _end(run, Run.State.DONE, results=calculation.finish(run, _data_of_parts(run)))
    return waiting.all().exists()


def work_on(run_id: int) -> bool:
    """Do one part, and finish the run if that was the last. True while others are unclaimed."""
    run = Run.objects.filter(pk=run_id, state=Run.State.RUNNING).first()
    if run is None:
        return False
    try:
        return _advance(run)
    except (OperationalError, InterfaceError):
        raise
    except RunPart.DoesNotExist:
        # It was cancelled, or another worker finished it first.
        pass
    except FileHasErrors as errors:
        _end(run, Run.State.FAILED, errors.findings)
    except Refused as refusal:
        _end(run, Run.State.FAILED, [refusal.finding(run.name)])
    except BadParameter as error:
        _end(run, Run.State.FAILED, [Finding(ERROR, "bad-parameter", str(error))])
    except Exception:
        log.exception("Run %s failed", run.pk)
        _end(run, Run.State.FAILED, [_RUN_FAILED])
    return False
