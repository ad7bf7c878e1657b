"""The first reviewer's form for all of a fund's flags."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms

from core.forms import text_area
from measures.outcome import Flag
from measures.register import MEASURES
from metrics.wording import FLAG_WORDS
from reviews.decisions import proposable
from reviews.fund_decisions import Proposal
from reviews.snapshot import Verdict


class DecisionRow(NamedTuple):
    verdict: Verdict
    flag: forms.BoundField
    reason: forms.BoundField


class FundDecisionForm(forms.Form):
    reason = text_area(
        "Give one reason for these decisions",
        hint="It will be published with the flags. Explain any flag that you changed.",
        rows=4,
    )
    greens = forms.BooleanField(required=False, initial=True)

    def __init__(self, to_decide: list[Verdict], clear_greens: list[Verdict], data: Any) -> None:
        super().__init__(data)
        self.to_decide = to_decide
        self.clear_greens = clear_greens
        count = len(clear_greens)
        names = ", ".join(MEASURES[verdict.measure].name for verdict in clear_greens)
        self.fields[
            "greens"
        ].label = f"Approve the {count} clear green flag{'s' if count > 1 else ''}"
        self.fields["greens"].help_text = f"{names}. None is near a threshold."
        for verdict in to_decide:
            name = MEASURES[verdict.measure].name
            self.fields[f"flag-{verdict.measure}"] = forms.ChoiceField(
                label=name,
                choices={flag.value: FLAG_WORDS[flag] for flag in proposable(verdict.outcome.flag)},
                initial=verdict.outcome.flag.value,
                widget=forms.RadioSelect,
                error_messages={"required": f"Choose a flag for {name}."},
            )
            self.fields[f"reason-{verdict.measure}"] = text_area(f"Reason for {name}", rows=2)
        self.listed = next((each for each in to_decide if each.is_listed), None)
        if self.listed:
            self.fields["reason-analysis"] = text_area(
                "Your analysis of the surplus",
                "Give your analysis of the surplus.",
                hint="It will be published, with the rationale, as the reason for this decision.",
                longest=1900,
            )
            self.fields["reason-rationale"] = text_area(
                "The fund's rationale",
                "Give the fund's rationale, or say that it gave none.",
                longest=1900,
            )

    def surplus_boxes(self) -> list[forms.BoundField]:
        return [self["reason-analysis"], self["reason-rationale"]] if self.listed else []

    def _reason_for(self, verdict: Verdict) -> str:
        """A flag's own reason, where it has one, is used in place of the shared one."""
        data = self.cleaned_data
        own: str = data.get(f"reason-{verdict.measure}", "")
        if verdict is self.listed:
            analysis, rationale = data.get("reason-analysis"), data.get("reason-rationale")
            return f"Analysis: {analysis}\nThe fund's rationale: {rationale}\n{own}".strip()
        return own or str(data.get("reason", ""))

    def rows(self) -> Iterator[DecisionRow]:
        for verdict in self.to_decide:
            measure = verdict.measure
            yield DecisionRow(verdict, self[f"flag-{measure}"], self[f"reason-{measure}"])

    @property
    def only_greens(self) -> bool:
        return all(verdict.is_plain_green for verdict in self.to_decide)

    def _stays_green(self, verdict: Verdict) -> bool:
        """One reviewer can then approve it, with no reason."""
        chosen = self.cleaned_data.get(f"flag-{verdict.measure}")
        return verdict.is_plain_green and chosen == Flag.GREEN

    def proposals(self) -> dict[str, Proposal]:
        data = self.cleaned_data
        proposals = {}
        for verdict in self.to_decide:
            measure = verdict.measure
            if not self._stays_green(verdict):
                reason = self._reason_for(verdict)
                proposals[measure] = Proposal(data.get(f"flag-{measure}", ""), reason)
        return proposals

    def greens_to_approve(self) -> list[str]:
        greens = [verdict for verdict in self.to_decide if self._stays_green(verdict)]
        if self.cleaned_data["greens"]:
            greens += self.clear_greens
        return [verdict.measure for verdict in greens]

    def clean(self) -> None:
        if not all(proposal.reason for proposal in self.proposals().values()):
            self.add_error("reason", "Give one reason for these flags, or one for each of them.")


class SendBackForm(forms.Form):
    reason = text_area(
        "What should change?", "Say what should change.", hint="Only reviewers will see this."
    )
