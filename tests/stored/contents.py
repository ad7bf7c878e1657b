"""What a site holds, as the product reads it. Kinds may be added here, but none may change."""

import hashlib
import json

from accounts.models import AuditEvent
from calculators.models import UnfundedValuation
from calculators.unfunded import Valuation
from modelling.models import Run
from reports.material import Material
from reports.models import ReportFile
from reviews.models import Decision, Edition, Message, RemedialStep
from submissions.models import Document, Submission, Upload


def _edition(edition):
    material = Material.of_edition(edition)
    return [
        [fund.name, v.measure, v.outcome.value, v.flag, v.reason, fund.entry_id in material.details]
        for fund in material.snapshot.funds
        for v in fund.verdicts.values()
    ]


def _file(record):
    with record.file.open("rb") as file:
        assert hashlib.sha256(file.read()).hexdigest() == record.checksum
    return [record.name, record.checksum]


def contents():
    def each(records, read):
        return [read(record) for record in records.order_by("pk")]

    return {
        "returns": each(
            Submission.objects,
            lambda s: [str(s), s.signer, s.at.isoformat(), s.fund_return.by_item()],
        ),
        "decisions": each(
            Decision.objects, lambda d: [str(d.result), d.action, d.flag, d.reason, d.by.username]
        ),
        "editions": each(Edition.objects, _edition),
        "reports": each(ReportFile.objects.filter(state="done"), _file),
        "uploads": each(Upload.objects, _file),
        "documents": each(Document.objects, _file),
        "unfunded": each(UnfundedValuation.objects, lambda v: Valuation(v.typed).to_data()["rate"]),
        "runs": each(Run.objects, lambda run: [run.kind, run.state, run.results]),
        "messages": each(Message.objects, str),
        "remedial steps": each(RemedialStep.objects, lambda step: step.recommendation),
        "audit trail": each(
            AuditEvent.objects, lambda e: [e.at.isoformat(), e.actor_name, e.summary]
        ),
    }


def show():
    print(json.dumps(contents()))
