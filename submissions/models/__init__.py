from submissions.models.abstract import Findings, StoredFile
from submissions.models.files import Document, Import, Upload, UploadQuerySet
from submissions.models.schedules import Schedule, ScheduleRow
from submissions.models.versions import Draft, Explanation, Submission, SubmissionQuerySet
from submissions.models.wordings import Wording

__all__ = [
    "Document",
    "Draft",
    "Explanation",
    "Findings",
    "Import",
    "Schedule",
    "ScheduleRow",
    "StoredFile",
    "Submission",
    "SubmissionQuerySet",
    "Upload",
    "UploadQuerySet",
    "Wording",
]
