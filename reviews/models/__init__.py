from reviews.models.adjustments import Adjustment, Alteration, MovedFlag
from reviews.models.editions import Commentary, Correction, Edition
from reviews.models.remedial import RemedialStep, RemedialUpdate
from reviews.models.review import (
    Assignment,
    ComplianceRecord,
    ComplianceSample,
    Decision,
    Message,
    Note,
    Query,
)

__all__ = [
    "Adjustment",
    "Alteration",
    "Assignment",
    "Commentary",
    "ComplianceRecord",
    "ComplianceSample",
    "Correction",
    "Decision",
    "Edition",
    "Message",
    "MovedFlag",
    "Note",
    "Query",
    "RemedialStep",
    "RemedialUpdate",
]
