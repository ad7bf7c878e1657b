"""Running the asset-liability model on a round's signed returns."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files.base import File
from django.utils import timezone

from accounts.access import ACTUARY, REVIEWER, NotNow, require
from accounts.models import User
from funds.changes import editing
from funds.models import Entry, Round
from metrics.case import figures_of
from metrics.wording import outcome_note
from modelling import runs
from modelling.models import Run
from modelling.parameter_form import refusal_of
from modelling.parameters import BadParameter
from modelling.projection.engine.calibrations import calibration_of
from modelling.projection.engine.plan import Choices, Plan
from modelling.projection.engine.start import Start, starts_of, whole_of
from modelling.projection.scenario_file import read_scenarios
from submissions.findings import has_errors
from submissions.models import Submission
from submissions.reading.child_process import run_in_child


def _funds(round: Round, entry: Entry | None) -> tuple[dict[str, Start], dict[str, str]]:
    """By fund's name: where each starts, and why each of the others is left out."""
    entries = round.entries.select_related("fund")
    if entry:
        entries = entries.filter(pk=entry.pk)
    versions = Submission.objects.filter(entry__in=entries).in_force()
    signed = {version.entry_id: version for version in versions}
    filed, unfiled = {}, {}
    for each in entries:
        if each.pk in signed:
            filed[each.fund.name] = (figures_of(signed[each.pk].fund_return), each.reference)
        else:
            unfiled[each.fund.name] = "It has no signed return."
    starts, gaps = starts_of(filed, round.rules)
    left_out = {name: outcome_note(gap) for name, gap in gaps.items()} | unfiled
    return starts, dict(sorted(left_out.items()))


def start(
    user: User,
    round: Round,
    entry: Entry | None,
    given: Mapping[str, Any],
    file: File[bytes] | None = None,
) -> Run:
    """A reviewer may project the scheme or any fund, and an actuary their own."""
    # numpy is loaded only when it is first needed.
    from modelling.projection.engine import economy, running

    require(user, ACTUARY, REVIEWER)
    if user.is_actuary and (entry is None or entry.firm_id != user.organisation_id):
        raise PermissionDenied
    try:
        choices = Choices(**given)
        calibration = calibration_of(round.rules, choices.calibration)
        economy.Economy.read(choices.economy or calibration.economy)
    except BadParameter as error:
        raise refusal_of(error) from error
    starts, left_out = _funds(round, entry)
    if not starts:
        why = (
            left_out[entry.fund.name]
            if entry
            else "No signed return has every figure that is needed."
        )
        raise NotNow(f"There is nothing to project. {why}")
    plan = Plan.of(whole_of([*starts.values()]), choices, round.rules)
    edited = plan.calibration is None
    inputs = {"plan": plan.to_data(), "funds": list(starts), "left_out": left_out, "edited": edited}
    run = Run(kind=Run.Kind.PROJECTION, round=round, entry=entry, by=user, inputs=inputs)
    run.organisation_id = user.organisation_id
    if file:
        run.keep(file)
        return runs.begin(run, parts=1)
    return runs.begin(run, running.parts_in(plan))


def do_part(run: Run, number: int) -> bytes:
    from modelling.projection.engine import running

    plan = Plan.from_data(run.inputs["plan"])
    if not run.file:
        return running.run_part(plan, number)
    reading = run_in_child(
        read_scenarios, run.contents(), run.name, plan.year, running.start_yield(plan)
    )
    if has_errors(reading.findings):
        raise runs.FileHasErrors(reading.findings)
    run.note(reading.findings)
    return running.run_given(plan, reading.columns, reading.start_yield)


def finish(run: Run, parts: Iterable[bytes]) -> dict[str, Any]:
    from modelling.projection.engine import running

    plan = Plan.from_data(run.inputs["plan"])
    if run.file:
        return running.results(plan, parts)
    return running.drawn_results(plan, parts)


def _has_changed(then: Any, now: Any) -> bool:
    """Only what was stored counts, since an earlier release stored less."""
    if isinstance(then, dict) and isinstance(now, dict):
        return any(_has_changed(value, now.get(key)) for key, value in then.items())
    return bool(then != now)


def is_outdated(run: Run) -> bool:
    """Whether the returns, reference data or rule book would now start it elsewhere."""
    assert run.round
    starts, _ = _funds(run.round, run.entry)
    if not starts:
        return True
    then = Plan.from_data(run.inputs["plan"])
    try:
        now = Plan.of(whole_of([*starts.values()]), then.choices, run.round.rules)
    except BadParameter:
        # The rule book no longer offers its calibration.
        return True
    # Through JSON, since a stored plan has lists where a new one has tuples.
    return _has_changed(run.inputs["plan"], json.loads(json.dumps(now.to_data())))


def use_in_report(user: User, run: Run, used: bool) -> None:
    require(user, REVIEWER)
    if run.entry or not run.round_id or not run.is_done or run.kind != Run.Kind.PROJECTION:
        raise NotNow("Only a finished projection of the whole scheme can go in the report.")
    with editing(run.round_id) as round:
        round.runs.update(in_report=False)
        round.runs.filter(pk=run.pk).update(in_report=used)
        if used:
            run.record(user, f"Put {run} in the report.")
        else:
            run.record(user, f"Took {run} out of the report.")


def as_data(run: Run) -> dict[str, Any]:
    """What pages, files and editions show of a finished run."""
    return {
        **run.inputs,
        **run.results,
        "scenario_file": run.name or None,
        "date": timezone.localdate(run.at).isoformat(),
        "outdated": is_outdated(run),
    }


def for_report(round: Round) -> dict[str, Any] | None:
    run = round.runs.filter(in_report=True).first()
    return as_data(run) if run else None
