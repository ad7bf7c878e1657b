"""The words that reviewers write for a round's report: its front, opinions and recommendations."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple, Self

from django.core.exceptions import ValidationError

from accounts.access import REVIEWER, NotNow, require
from accounts.models import User
from funds.changes import editing
from funds.models import Round
from measures.measure import Aim
from reviews.models import Commentary

COMPLIANCE, CONSISTENCY = "compliance", "consistency"
# The four aims of section 13(4), by their keys.
AIMS = {COMPLIANCE: "Compliance", CONSISTENCY: "Consistency"} | {
    aim.value: aim.heading for aim in Aim
}
OPINIONS = {
    "achieved": "The aim has been achieved.",
    "with_exceptions": "The aim has been achieved, with exceptions.",
    "not_achieved": "The aim has not been achieved.",
}
# These two have columns of their own, and the API and every edition have them.
_COLUMNS = ("summary", "recommendations")


class Recommendation(NamedTuple):
    number: int
    words: str
    # Blank where it was written through the API, or before this was asked for.
    addressee: str


def as_one_paragraph(words: str) -> str:
    """A blank line would start another recommendation."""
    return "\n".join(line.strip() for line in words.splitlines() if line.strip())


@dataclass(frozen=True)
class ReportText:
    """Each box that has been filled in, by a name such as "title" or "opinion.solvency".

    `addressees` and `progress` are mappings, by the words of the recommendation.
    """

    boxes: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, commentary: Commentary | None) -> Self:
        if commentary is None:
            return cls()
        return cls(commentary.parts | {name: getattr(commentary, name) for name in _COLUMNS})

    @classmethod
    def in_details(cls, details: Mapping[str, Any]) -> Self:
        """From an edition. The first release's have only the summary and recommendations."""
        return cls(details.get("report_text", {}) | details["commentary"])

    def __getitem__(self, name: str) -> str:
        return str(self.boxes.get(name, ""))

    @property
    def columns(self) -> dict[str, str]:
        return {name: self[name] for name in _COLUMNS}

    @property
    def parts(self) -> dict[str, Any]:
        return {name: held for name, held in self.boxes.items() if held and name not in _COLUMNS}

    @property
    def dated(self) -> date | None:
        return date.fromisoformat(self["date"]) if self["date"] else None

    @property
    def recommendations(self) -> list[Recommendation]:
        addressees = self.boxes.get("addressees", {})
        paragraphs = map(as_one_paragraph, re.split(r"\n\s*\n", self["recommendations"]))
        return [
            Recommendation(number, words, addressees.get(words, ""))
            for number, words in enumerate(filter(None, paragraphs), 1)
        ]

    def progress_on(self, earlier: Recommendation) -> str:
        return str(self.boxes.get("progress", {}).get(earlier.words, ""))

    def opinion_on(self, aim: str) -> str:
        """The opinion and its grounds. It is blank until one has been chosen."""
        opinion = OPINIONS.get(self[f"opinion.{aim}"])
        return f"{opinion} {self[f'grounds.{aim}']}".strip() if opinion else ""

    @property
    def lacking(self) -> list[str]:
        """What a signed report needs, and this does not have."""
        names = {"addressee": "an addressee", "authors": "authors", "signatory": "a signatory"}
        lacking = [words for name, words in names.items() if not self[name]]
        lacking += [
            f"an opinion on {name.lower()}"
            for aim, name in AIMS.items()
            if not self.opinion_on(aim)
        ]
        if any(not each.addressee for each in self.recommendations):
            lacking.append("whom each recommendation is for")
        return lacking

    def with_changes(self, changes: Mapping[str, Any]) -> "ReportText":
        return ReportText({**self.boxes, **changes})


def text_of_report(round: Round) -> ReportText:
    return ReportText.of(round.commentaries.first())


def store(user: User, round: Round, text: ReportText) -> None:
    """The caller has locked the round."""
    round.commentaries.create(by=user, parts=text.parts, **text.columns)
    round.record(user, "commentary", "Changed the report's commentary.", gad_only=True)


def write_part(user: User, round: Round, changes: Mapping[str, Any], seen: int) -> None:
    """`seen` is how many times it had been saved. Two reviewers can work on different parts."""
    require(user, REVIEWER)
    with editing(round.pk) as round:
        as_seen = ReportText.of(
            round.commentaries.order_by("pk")[seen - 1 : seen].first() if seen else None
        )
        latest = text_of_report(round)
        if any(as_seen[name] != latest[name] for name in changes):
            raise ValidationError(
                "Another reviewer changed this part first, so yours was not saved. Your words are "
                "below: copy them, and then open the page again."
            )
        store(user, round, latest.with_changes(changes))


def write_commentary(
    user: User, round: Round, summary: str, recommendations: str, seen: int
) -> None:
    """For the API, which refuses a write after any change. The report's other words are kept."""
    require(user, REVIEWER)
    with editing(round.pk) as round:
        if round.commentaries.count() != seen:
            raise NotNow("Another reviewer changed the commentary first, so yours was not saved.")
        changes = {"summary": summary, "recommendations": recommendations}
        store(user, round, text_of_report(round).with_changes(changes))
