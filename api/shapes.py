"""What the API takes and gives. The return's items come from the data specification."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s

from measures.outcome import Flag
from measures.register import MEASURES
from reviews.publication import TRANSITIONS
from submissions.services.signing import DECLARATION
from submissions.spec import ITEMS, PERIODS, name_of
from submissions.spec.fuller import DOCUMENTS


class Shape(s.Serializer[Any]):
    pass


class Exact(Shape):
    """For inputs with defaults, which a misspelt key would leave to apply in silence."""

    def validate(self, attrs: Any) -> Any:
        if unknown := [key for key in self.initial_data if key not in self.fields]:
            message = f"This key is not known: use {', '.join(self.fields)}."
            raise s.ValidationError({key[:60]: [message] for key in unknown[:20]})
        return attrs


def _text(words: str = "", required: bool = True, longest: int = 4000) -> s.CharField:
    optional: dict[str, Any] = {} if required else {"default": "", "allow_blank": True}
    return s.CharField(max_length=longest, help_text=words or None, **optional)


def _maybe() -> s.CharField:
    return s.CharField(allow_null=True)


class Edition(Shape):
    key = s.CharField(help_text="What `edition` takes.")
    title, published = s.CharField(), s.BooleanField()
    at, correction = s.DateTimeField(), s.CharField()


class Round(Shape):
    slug, name, scheme = s.CharField(), s.CharField(), s.CharField()
    state, valuation_date = s.CharField(), s.DateField()
    deadline, fictional = s.DateField(allow_null=True), s.BooleanField()
    notice = _text("What must be said of where its figures come from.")
    up_to_date = s.BooleanField(help_text="False while the flags are being worked out again.")
    editions = Edition(many=True)


class Fund(Shape):
    slug, name, firm = s.CharField(), s.CharField(), _maybe()
    signed_version = s.IntegerField(allow_null=True)


class Finding(Shape):
    severity, code, message = s.CharField(), s.CharField(), s.CharField()
    fund, item, period, file, sheet, cell, seen = (_maybe() for _ in range(7))
    page = s.IntegerField(allow_null=True, help_text="Of a PDF, counting from 1.")
    needs_explanation = s.BooleanField(help_text="True for a warning about the fund.")


class ProposedMatch(Shape):
    item, period = s.CharField(), s.ChoiceField(PERIODS)
    # The serializer takes its fields off the class, so this does not hide `Field.label`.
    label: Any = s.CharField(help_text="As the file has it.")
    value = s.JSONField(allow_null=True)
    sheet, cell, page = _maybe(), _maybe(), s.IntegerField(allow_null=True)


class Outcome(Shape):
    measure, flag = s.ChoiceField(list(MEASURES)), s.ChoiceField([flag.value for flag in Flag])
    value, status = s.FloatField(allow_null=True), _maybe()
    rank, close = s.IntegerField(allow_null=True), s.BooleanField()
    missing = s.ListField(child=s.CharField())


class Submission(Shape):
    id, fund, number = s.IntegerField(), s.CharField(), s.IntegerField()
    state = s.ChoiceField(["errors", "unsigned", "signed", "sent_back"])
    sent_back_reason, findings = _maybe(), Finding(many=True)
    proposals = ProposedMatch(many=True, help_text="They are not in the return until confirmed.")


@extend_schema_field(
    {
        "type": "object",
        "properties": {
            key: {"type": "object", "description": f"{name_of(key)} ({item.kind.unit})"}
            for key, item in ITEMS.items()
        },
    }
)
class _Values(s.DictField):
    pass


class WholeSubmission(Submission):
    values = _Values(help_text="By item key: current, previous, and perhaps not_applicable.")
    flags = Outcome(many=True, help_text="The initial flags, as if it were signed now.")


class Upload(Shape):
    id, name = s.IntegerField(), s.CharField()
    state = s.ChoiceField(["checking", "checked", "refused"])
    findings = Finding(many=True, help_text="The file's own, and each of its funds'.")
    skipped, submissions = s.ListField(child=s.CharField()), Submission(many=True)
    schedule = s.IntegerField(allow_null=True)


class AFile(Shape):
    file = s.FileField(allow_empty_file=True)


class NewUpload(AFile):
    fund = _text("Its name, slug or code, for a file that names none.", False, 220)
    afresh = s.BooleanField(default=False, help_text="Keep nothing that was sent before.")


class Confirmation(Exact):
    items = s.ListField(
        child=s.CharField(max_length=100),
        required=False,
        help_text="The keys of the items whose proposals are accepted. By default, all of them.",
    )


class Signature(Shape):
    name = _text("The signing actuary. By default, the token's holder.", False, 200)
    qualification = _text("Such as FIA.", longest=200)
    declaration = s.BooleanField(help_text=f"True, to declare: {DECLARATION}")
    explanations = s.ListField(
        child=s.CharField(allow_blank=True, max_length=4000),
        default=list,
        help_text="One for each finding that needs one, or one for every warning, in their order.",
    )

    def validate_declaration(self, declared: bool) -> bool:
        if not declared:
            raise s.ValidationError("A return cannot be signed without the declaration.")
        return declared


class Document(Shape):
    id, kind, name = s.IntegerField(), s.CharField(), s.CharField()
    size, checksum = s.IntegerField(), _text("SHA-256.")


class NewDocument(AFile):
    kind = s.ChoiceField(list(DOCUMENTS))


class Proposal(Shape):
    flag, reason = s.CharField(), s.CharField()


class FlagRow(Outcome):
    id, fund, initial_flag = s.IntegerField(), s.CharField(), s.CharField()
    state = s.ChoiceField(["open", "proposed", "approved"])
    needs_decision = s.BooleanField(help_text="If false, it is open until the round is published.")
    reason = _text("GAD's reason for an approved flag.")
    proposal = Proposal(allow_null=True, help_text="For reviewers only.")


class Workings(FlagRow):
    why = s.CharField()
    steps, inputs, thresholds, headroom = (s.ListField(child=s.DictField()) for _ in range(4))
    decisions = s.IntegerField(
        allow_null=True, help_text="For reviewers: how many, to send as seen."
    )


class Decision(Shape):
    flag = _text("Refuse it unless this is the flag that would be acted on.", False, 20)
    reason = _text("Needed to propose or reject.", False)
    seen = s.IntegerField(
        required=False, help_text="Refuse it unless the flag has this many decisions."
    )


class NewProposal(Decision):
    flag = _text("red, amber, white or green.", longest=20)


class Greens(Shape):
    ids = s.ListField(child=s.IntegerField(), max_length=20_000)


class Count(Shape):
    count = s.IntegerField()


class Reason(Shape):
    reason = _text()


class Transition(Shape):
    action = s.ChoiceField(list(TRANSITIONS))
    reason = _text("Needed for a correction.", False)


class Commentary(Shape):
    summary, recommendations = _text("", False, 20_000), _text("", False, 20_000)
    seen = s.IntegerField(help_text="How many times it has been saved, as last read.")


class Change(Shape):
    contributions = s.FloatField(default=0, min_value=-100, max_value=100, help_text="% of pay.")
    assets = s.FloatField(default=0, min_value=-200_000, max_value=200_000, help_text="£m.")
    return_seeking_share = s.FloatField(
        default=0, min_value=-100, max_value=100, help_text="Points."
    )


class Shifts(Shape):
    before, after = Outcome(many=True), Outcome(many=True)


class Message(Shape):
    by, at = s.CharField(read_only=True), s.DateTimeField(read_only=True)
    text = _text()


class Query(Shape):
    id, measure = s.IntegerField(), s.CharField()
    awaiting_gad, closed, messages = s.BooleanField(), s.BooleanField(), Message(many=True)


class NewQuery(Shape):
    measure, text = s.ChoiceField(list(MEASURES), default=""), _text()
